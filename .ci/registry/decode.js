// Writes a flat price to the telemetry topic with Confluent's client, then decodes it and the records
// of a run, in the directory that docs/deploy.md made.
// Usage: node decode.js REGISTRY_URL RUN_ID COST
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } =
  require('@confluentinc/schemaregistry');
const { Kafka, Partitioners, logLevel } = require('kafkajs');

const [url, runId, cost] = process.argv.slice(2);
const telemetry = 'hushgrid.telemetry';
const topics = ['rounds', 'enrolments', 'shares', 'sums', 'cuts', 'plans', 'requests', 'audits']
  .map((name) => `hushgrid.${name}`)
  .concat(telemetry);

async function sendPrice(kafka, registry) {
  const day = 86_400_000;
  const price = {
    series: 'price', time: Date.now() - 2 * day, duration: 5 * day, value: 250, unit: 'EUR/MWh', issuedAt: null,
  };
  const avro = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer.send({ topic: telemetry, messages: [{ value: await avro.serialize(telemetry, price) }] });
}

async function main() {
  const registry = new SchemaRegistryClient({ baseURLs: [url] });
  const avro = new AvroDeserializer(registry, SerdeType.VALUE, {});
  const kafka = new Kafka({
    brokers: ['127.0.0.1:19093'],
    ssl: { ca: [readFileSync('ca.pem')] },
    sasl: {
      mechanism: 'scram-sha-512',
      username: 'admin',
      password: readFileSync('kafka/admin.password', 'ascii').trim(),
    },
    logLevel: logLevel.ERROR,
  });
  await sendPrice(kafka, registry);

  const consumer = kafka.consumer({ groupId: 'decode', maxWaitTimeInMs: 100 });
  const found = new Map();
  await consumer.connect();
  await consumer.subscribe({ topics, fromBeginning: true });
  await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`only found ${[...found.keys()]}`)), 120_000);
    consumer.run({
      eachMessage: ({ topic, message }) =>
        avro.deserialize(topic, message.value).then((record) => {
          if (record.runId === runId || topic === telemetry) found.set(topic, record);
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
