// Decodes the records of a run with Confluent's client, in the directory that docs/deploy.md made.
// Usage: node decode.js REGISTRY_URL RUN_ID COST
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { AvroDeserializer, SchemaRegistryClient, SerdeType } = require('@confluentinc/schemaregistry');
const { Kafka, logLevel } = require('kafkajs');

const [url, runId, cost] = process.argv.slice(2);
const topics = ['rounds', 'enrolments', 'shares', 'sums', 'cuts', 'plans', 'requests', 'audits']
  .map((name) => `hushgrid.${name}`);

async function main() {
  const registry = new SchemaRegistryClient({ baseURLs: [url] });
  const avro = new AvroDeserializer(registry, SerdeType.VALUE, {});
  const consumer = new Kafka({
    brokers: ['127.0.0.1:19093'],
    ssl: { ca: [readFileSync('ca.pem')] },
    sasl: {
      mechanism: 'scram-sha-512',
      username: 'admin',
      password: readFileSync('kafka/admin.password', 'ascii').trim(),
    },
    logLevel: logLevel.ERROR,
  }).consumer({ groupId: 'decode', maxWaitTimeInMs: 100 });

  const found = new Map();
  await consumer.connect();
  await consumer.subscribe({ topics, fromBeginning: true });
  await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`only found ${[...found.keys()]}`)), 120_000);
    consumer.run({
      eachMessage: ({ topic, message }) =>
        avro.deserialize(topic, message.value).then((record) => {
          if (record.runId === runId) found.set(topic, record);
          if (found.size === topics.length) resolve();
        }, reject),
    }).catch(reject);
  });

  assert.equal(found.get('hushgrid.plans').plan.cost, Number(cost));
  for (const topic of topics) {
    const config = await (await fetch(`${url}/config/${topic}-value`)).json();
    assert.equal(config.compatibilityLevel, 'BACKWARD_TRANSITIVE', topic);
    console.log(`${topic}: decoded a ${found.get(topic).constructor.name}`);
  }
}

main().then(() => process.exit(0), (failure) => {
  console.error(failure);
  process.exit(1);
});
