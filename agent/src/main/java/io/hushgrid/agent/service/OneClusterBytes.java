package io.hushgrid.agent.service;

import java.util.Map;
import org.apache.kafka.common.ClusterResource;
import org.apache.kafka.common.ClusterResourceListener;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Passes a client's values only while its own brokers give the cluster id that was checked. A name
 * may lead elsewhere by the time that it connects.
 */
final class OneClusterBytes
    implements Serializer<byte[]>, Deserializer<byte[]>, ClusterResourceListener {
  private final String checkedId;
  private volatile boolean there;

  OneClusterBytes(String checkedId) {
    this.checkedId = checkedId;
  }

  @Override
  public void onUpdate(ClusterResource cluster) {
    there = checkedId.equals(cluster.clusterId());
  }

  @Override
  public byte @Nullable [] serialize(String topic, byte @Nullable [] value) {
    if (!there) {
      throw new KafkaException(
          "the host's own brokers are no longer of the cluster that was checked");
    }
    return value;
  }

  @Override
  public byte @Nullable [] deserialize(String topic, byte @Nullable [] value) {
    return serialize(topic, value);
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {}

  @Override
  public void close() {}
}
