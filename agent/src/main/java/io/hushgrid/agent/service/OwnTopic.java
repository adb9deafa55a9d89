package io.hushgrid.agent.service;

import io.hushgrid.schemas.KnownSchema;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/** A host's private topics, each with the id that its schema has where there is no registry. */
enum OwnTopic {
  EVENTS(1001),
  SCHEDULES(1002),
  REFUSALS(1003),
  READINGS(1004);

  /** Those that the host reads. */
  static final List<OwnTopic> READ = List.of(EVENTS, READINGS);

  final int builtInId;

  OwnTopic(int builtInId) {
    this.builtInId = builtInId;
  }

  String nameUnder(String prefix) {
    return prefix + "household-" + label();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  KnownSchema schema() {
    return switch (this) {
      case EVENTS -> HouseholdEvent.CODEC.schema();
      case SCHEDULES -> HouseholdSchedule.CODEC.schema();
      case READINGS -> HouseholdReading.CODEC.schema();
      case REFUSALS -> HouseholdRefusal.CODEC.schema();
    };
  }

  /** With the broker's defaults, but that the latest schedule of each household stays. */
  NewTopic definition(String prefix) {
    return new NewTopic(nameUnder(prefix), Optional.empty(), Optional.empty())
        .configs(
            this == SCHEDULES
                ? Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT)
                : Map.of());
  }
}
