package io.hushgrid.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers about this deployment's topics. */
@Singleton
public class Cluster {
  private static final int TIMEOUT_MS = 3000;

  private final ClientSettings clients;
  private final Topics topics;
  private @Nullable Admin admin;

  Cluster(ClientSettings clients, Topics topics) {
    this.clients = clients;
    this.topics = topics;
  }

  /**
   * How many partitions a topic has.
   *
   * @throws KafkaException if no broker answers in time, or the topic is missing or forbidden
   */
  public int partitionsOf(Topic<?> topic) {
    String name = topics.nameOf(topic);
    try {
      return requireNonNull(admin().describeTopics(List.of(name)).allTopicNames().get().get(name))
          .partitions()
          .size();
    } catch (ExecutionException e) {
      throw new KafkaException("cannot describe the topic " + name, e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** What the brokers say of a topic. */
  public enum Reach {
    /** It exists, and this client may use it. */
    THERE,
    /** It does not exist, or this client may not know of it. */
    MISSING_OR_FORBIDDEN,
    /** No broker answered. */
    UNKNOWN
  }

  /** Asks about a topic that a deployment on an earlier protocol need not have or grant. */
  public Reach reachOf(Topic<?> topic) {
    try {
      partitionsOf(topic);
      return Reach.THERE;
    } catch (KafkaException e) {
      return e.getCause() instanceof UnknownTopicOrPartitionException
              || e.getCause() instanceof TopicAuthorizationException
          ? Reach.MISSING_OR_FORBIDDEN
          : Reach.UNKNOWN;
    }
  }

  /** Made on first use, since a broker's name may not resolve yet when the service starts. */
  private synchronized Admin admin() {
    if (admin == null) {
      // Describing a topic first describes the cluster, which heeds no timeout but these.
      Map<String, Object> settings = clients.admin();
      settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
      settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
      admin = Admin.create(settings);
    }
    return admin;
  }

  @PreDestroy
  synchronized void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
