package io.hushgrid.cli.cluster;

import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;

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
              .topics(WRITE, "rounds", "groups", "cuts", "plans", "nodes", "requests")
              .topics(
                  READ,
                  "rounds",
                  "groups",
                  "enrolments",
                  "shares",
                  "sums",
                  "cuts",
                  "plans",
                  "nodes",
                  "requests",
                  "audits",
                  "telemetry")
              .allow(ResourceType.TRANSACTIONAL_ID, PatternType.PREFIXED, "operator", WRITE)
              .acls();
      // Kafka Streams makes its own changelogs, and a transactional id for each thread.
      case AGGREGATOR ->
          grants
              .topics(READ, "rounds", "groups", "shares")
              .topics(WRITE, "sums")
              .allow(
                  ResourceType.TOPIC,
                  PatternType.PREFIXED,
                  "aggregator-",
                  READ,
                  WRITE,
                  CREATE,
                  DESCRIBE_CONFIGS)
              .allow(ResourceType.GROUP, PatternType.LITERAL, "aggregator", READ)
              .allow(ResourceType.GROUP, PatternType.LITERAL, "aggregator-groups", READ)
              .allow(ResourceType.TRANSACTIONAL_ID, PatternType.PREFIXED, "aggregator-", WRITE)
              .acls();
      case AGENT ->
          grants.topics(READ, "rounds", "groups").topics(WRITE, "enrolments", "shares").acls();
      case AUDITOR ->
          grants
              .topics(
                  READ,
                  "rounds",
                  "groups",
                  "enrolments",
                  "shares",
                  "sums",
                  "cuts",
                  "plans",
                  "nodes",
                  "audits")
              .topics(WRITE, "audits")
              .acls();
      case TELEMETRY -> grants.topics(WRITE, "telemetry").acls();
      case PLAN_READER ->
          grants
              .topics(READ, "plans", "nodes")
              .allow(ResourceType.GROUP, PatternType.PREFIXED, "plans-", READ)
              .acls();
    };
  }

  private record Grants(String prefix, String principal, List<AclBinding> acls) {
    Grants topics(AclOperation operation, String... names) {
      for (String name : names) {
        allow(ResourceType.TOPIC, PatternType.LITERAL, name, operation);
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
