package io.hushgrid.cli.cluster;

import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.PatternType.LITERAL;
import static org.apache.kafka.common.resource.PatternType.PREFIXED;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;

import io.hushgrid.protocol.kafka.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * A kind of Kafka client, and all that it may do. Kafka lets whoever may read or write describe
 * too.
 */
public enum ClientRole {
  OPERATOR,
  AGGREGATOR,
  AGENT,
  AUDITOR,
  TELEMETRY,
  PLAN_READER;

  private static final String[] OF_RUNS = {
    "rounds", "groups", "enrolments", "shares", "sums", "cuts", "plans", "nodes", "deliveries"
  };

  /** The name in commands. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The ACLs that give a principal, such as {@code User:operator}, this role. */
  public List<AclBinding> acls(Topics topics, String principal) {
    Grants grants = new Grants(topics.prefix(), principal, new ArrayList<>());
    return switch (this) {
      // It reads its own topics to recover, and the shares to hand out transcripts.
      case OPERATOR ->
          grants
              .topics(WRITE, "rounds", "groups", "cuts", "plans", "nodes", "deliveries", "requests")
              .topics(READ, OF_RUNS)
              .topics(READ, "requests", "audits", "telemetry")
              .allow(TRANSACTIONAL_ID, PREFIXED, "operator", WRITE)
              .acls();
      // Kafka Streams makes its own changelogs, and a transactional id for each thread.
      case AGGREGATOR ->
          grants
              .topics(READ, "rounds", "groups", "enrolments", "shares")
              .topics(WRITE, "sums")
              .allow(TOPIC, PREFIXED, "aggregator-", READ, WRITE, CREATE, DESCRIBE_CONFIGS)
              .allow(GROUP, LITERAL, "aggregator", READ)
              .allow(GROUP, LITERAL, "aggregator-groups", READ)
              .allow(TRANSACTIONAL_ID, PREFIXED, "aggregator-", WRITE)
              .acls();
      case AGENT ->
          grants.topics(READ, "rounds", "groups").topics(WRITE, "enrolments", "shares").acls();
      case AUDITOR ->
          grants.topics(READ, OF_RUNS).topics(READ, "audits").topics(WRITE, "audits").acls();
      case TELEMETRY -> grants.topics(WRITE, "telemetry").acls();
      case PLAN_READER ->
          grants
              .topics(READ, "plans", "nodes", "deliveries")
              .allow(GROUP, PREFIXED, "plans-", READ)
              .acls();
    };
  }

  private record Grants(String prefix, String principal, List<AclBinding> acls) {
    Grants topics(AclOperation operation, String... names) {
      for (String name : names) {
        allow(TOPIC, LITERAL, name, operation);
      }
      return this;
    }

    Grants allow(ResourceType type, PatternType pattern, String name, AclOperation... operations) {
      for (AclOperation operation : operations) {
        acls.add(
            new AclBinding(
                new ResourcePattern(type, prefix + name, pattern),
                new AccessControlEntry(principal, "*", operation, AclPermissionType.ALLOW)));
      }
      return this;
    }
  }
}
