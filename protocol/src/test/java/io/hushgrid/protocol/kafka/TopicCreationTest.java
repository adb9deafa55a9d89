package io.hushgrid.protocol.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.DescribeTopicsResult;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.internals.KafkaFutureImpl;
import org.junit.jupiter.api.Test;

class TopicCreationTest {
  private final Deque<Exception> refusals = new ArrayDeque<>();
  private int descriptions;

  @Test
  void waitsUntilABrokerKnowsTheTopic() throws InterruptedException {
    refusals.add(new UnknownTopicOrPartitionException());
    refusals.add(new UnknownTopicOrPartitionException());
    create();
    assertThat(descriptions).isEqualTo(3);
  }

  @Test
  void needsNoRightToDescribe() throws InterruptedException {
    refusals.add(new TopicAuthorizationException("no"));
    create();
    assertThat(descriptions).isOne();
  }

  @Test
  void passesOnAnyOtherFailure() {
    refusals.add(new TimeoutException());
    assertThatThrownBy(this::create).hasCauseInstanceOf(TimeoutException.class);
  }

  private void create() throws InterruptedException {
    Admin admin =
        (Admin)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Admin.class},
                (proxy, method, arguments) ->
                    method.getName().equals("createTopics") ? created() : described());
    Topics.create(admin, List.of(Topics.define("new", 1)));
  }

  private static CreateTopicsResult created() {
    return new CreateTopicsResult(Map.of("new", KafkaFuture.completedFuture(null))) {};
  }

  private DescribeTopicsResult described() {
    descriptions++;
    KafkaFutureImpl<TopicDescription> answer = new KafkaFutureImpl<>();
    if (refusals.isEmpty()) {
      answer.complete(new TopicDescription("new", false, List.of()));
    } else {
      answer.completeExceptionally(refusals.pop());
    }
    return new DescribeTopicsResult(null, Map.of("new", answer)) {};
  }
}
