package io.hushgrid.service;

import io.hushgrid.schemas.Topic;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** A service is live unless only a restart would help, and ready when it could serve a run now. */
@Singleton
class Health {
  @Produces
  @Singleton
  @Liveness
  HealthCheck threads(Supervisor supervisor) {
    return () -> loops("threads", supervisor, SupervisedLoop::isLive);
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck caughtUp(Supervisor supervisor) {
    return () -> loops("loops", supervisor, SupervisedLoop::isReady);
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck kafka(Cluster cluster) {
    return () -> {
      try {
        cluster.partitionsOf(Topic.ROUNDS);
        return HealthCheckResponse.up("kafka");
      } catch (KafkaException e) {
        return HealthCheckResponse.named("kafka").withData("cause", Causes.kind(e)).down().build();
      }
    };
  }

  private static HealthCheckResponse loops(
      String name, Supervisor supervisor, Predicate<SupervisedLoop> well) {
    HealthCheckResponseBuilder response = HealthCheckResponse.named(name);
    supervisor.loops().forEach(loop -> response.withData(loop.name(), loop.state()));
    return response.status(supervisor.loops().stream().allMatch(well)).build();
  }
}
