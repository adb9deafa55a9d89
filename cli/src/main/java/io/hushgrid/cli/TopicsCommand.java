package io.hushgrid.cli;

import static io.hushgrid.cli.OptionValues.requireFromOneTo;
import static java.util.Objects.requireNonNull;

import io.hushgrid.bench.Printing;
import io.hushgrid.cli.cluster.ClientRole;
import io.hushgrid.cli.cluster.TopicPlan;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.SecurityDisabledException;
import org.apache.kafka.common.resource.PatternType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "topics", description = "Creates and lists a deployment's topics and ACLs.")
final class TopicsCommand extends Printing {
  private static final int ANSWER_WITHIN_MS = 30_000;
  private static final int MAX_PARTITIONS = 1000;

  static final class Shape {
    @Option(
        names = "--partitions",
        paramLabel = "N",
        description =
            "Partitions of the shares and the groups, which cannot change later. Default: ${DEFAULT-VALUE}.")
    int partitions = 4;

    @Option(
        names = "--replicas",
        paramLabel = "N",
        description = "Copies of each partition. Default: the cluster's.")
    @Nullable Short replicas;

    @Option(
        names = "--retention-days",
        paramLabel = "N",
        description = "How long runs can be audited from the topics. Default: the cluster's.")
    @Nullable Integer days;

    @Option(
        names = "--shares-hours",
        paramLabel = "N",
        description =
            "How long shares stay, if an auditor archives each run. Default: as long as the rest.")
    @Nullable Integer sharesHours;

    @Option(
        names = "--disk-gib",
        paramLabel = "N",
        description =
            "The room for one copy of the topics, beyond which the oldest records go; 0 for no limit. Default: ${DEFAULT-VALUE}.")
    int diskGib = TopicPlan.DEFAULT_DISK_GIB;

    @Option(
        names = "--grant",
        paramLabel = "ROLE=PRINCIPAL",
        description =
            "Gives a principal the ACLs of operator, aggregator, agent, auditor, telemetry or plan-reader. Repeat it for more.")
    List<String> grants = new ArrayList<>();

    List<NewTopic> topics(Topics names) {
      requireFromOneTo(MAX_PARTITIONS, "--partitions", partitions);
      requireFromOneTo(Short.MAX_VALUE, "--replicas", replicas);
      requireFromOneTo(36_500, "--retention-days", days);
      requireFromOneTo(876_000, "--shares-hours", sharesHours);
      requireFromOneTo(1 << 30, "--disk-gib", diskGib == 0 ? 1 : diskGib);
      return new TopicPlan(
              names,
              partitions,
              Optional.ofNullable(replicas),
              Optional.ofNullable(days).map(Duration::ofDays),
              Optional.ofNullable(sharesHours).map(Duration::ofHours),
              diskGib)
          .definitions();
    }

    List<AclBinding> acls(Topics names) {
      return grants.stream().flatMap(grant -> aclsOf(grant, names).stream()).distinct().toList();
    }

    private static List<AclBinding> aclsOf(String grant, Topics names) {
      String[] parts = grant.split("=", 2);
      if (parts.length < 2 || parts[1].isBlank()) {
        throw new BadInputException(
            "--grant: "
                + Wording.quote(grant)
                + " is not ROLE=PRINCIPAL, such as agent=User:depot-7");
      }
      Map<String, ClientRole> roles = new LinkedHashMap<>();
      Stream.of(ClientRole.values()).forEach(known -> roles.put(known.label(), known));
      ClientRole role = roles.get(parts[0]);
      if (role == null) {
        throw new BadInputException(
            "--grant: "
                + Wording.quote(parts[0])
                + " is no role; "
                + Wording.suggest(parts[0], roles.keySet()));
      }
      return role.acls(names, parts[1].matches("[A-Za-z]+:.+") ? parts[1] : "User:" + parts[1]);
    }
  }

  @Command(
      name = "create",
      description =
          "Creates the topics, ACLs and schemas that are missing. Without --update it changes nothing that exists.")
  void create(
      @Mixin KafkaOptions kafka,
      @Mixin Shape shape,
      @Option(names = "--dry-run", description = "Print them, and connect to nothing.")
          boolean dryRun,
      @Option(
              names = "--update",
              description =
                  "Also give the topics that exist these settings. Their partitions and copies stay.")
          boolean update)
      throws InterruptedException {
    List<NewTopic> topics = shape.topics(kafka.topics());
    List<AclBinding> acls = shape.acls(kafka.topics());
    if (!dryRun) {
      Admin admin = connect(kafka);
      try {
        names(admin);
        Topics.create(admin, topics);
        if (update) {
          update(admin, topics);
        }
        if (!acls.isEmpty()) {
          admin.createAcls(acls).all().get();
        }
      } catch (ExecutionException e) {
        throw new KafkaException(
            e.getCause() instanceof SecurityDisabledException
                ? "the topics are there, but the cluster has no authorizer and so keeps no ACLs"
                : "cannot create the ACLs",
            e.getCause());
      } finally {
        admin.close(Duration.ZERO);
      }
      kafka.schemaIds();
    }
    for (NewTopic topic : topics) {
      out().print(describe(topic.name(), topic.numPartitions(), topic.replicationFactor()));
      topic.configs().forEach((name, value) -> out().print(" " + name + "=" + value));
      out().println();
    }
    acls.forEach(acl -> out().println(describe(acl)));
  }

  private static void update(Admin admin, List<NewTopic> topics) throws InterruptedException {
    try {
      Map<String, TopicDescription> found =
          admin.describeTopics(topics.stream().map(NewTopic::name).toList()).allTopicNames().get();
      Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
      for (NewTopic topic : topics) {
        int copies = copies(requireNonNull(found.get(topic.name())));
        // More copies in sync than there are would stop every write.
        if (topic.replicationFactor() > copies) {
          throw new BadInputException(
              "--replicas: "
                  + topic.name()
                  + " has only "
                  + copies
                  + ", so nothing was updated; add copies with kafka-reassign-partitions.sh first");
        }
        changes.put(
            new ConfigResource(ConfigResource.Type.TOPIC, topic.name()),
            topic.configs().entrySet().stream()
                .map(
                    config ->
                        new AlterConfigOp(
                            new ConfigEntry(config.getKey(), config.getValue()),
                            AlterConfigOp.OpType.SET))
                .toList());
      }
      admin.incrementalAlterConfigs(changes).all().get();
    } catch (ExecutionException e) {
      throw new KafkaException("cannot update the topics", e.getCause());
    }
  }

  @Command(
      name = "list",
      description = "Lists the topics and ACLs that the cluster has under the prefix.")
  void list(@Mixin KafkaOptions kafka) throws InterruptedException {
    String prefix = kafka.topics().prefix();
    Admin admin = connect(kafka);
    try {
      List<String> ours = names(admin).stream().filter(name -> name.startsWith(prefix)).toList();
      for (TopicDescription topic :
          new TreeMap<>(admin.describeTopics(ours).allTopicNames().get()).values()) {
        out().println(describe(topic.name(), topic.partitions().size(), copies(topic)));
      }
      if (ours.isEmpty()) {
        out().println("No topic that you may see starts with " + prefix);
      }
      // Wider ACLs are shown too, since they open these topics just as well.
      admin.describeAcls(AclBindingFilter.ANY).values().get().stream()
          .filter(
              acl ->
                  acl.pattern().name().startsWith(prefix)
                      || acl.pattern().name().equals("*")
                      || (acl.pattern().patternType() == PatternType.PREFIXED
                          && prefix.startsWith(acl.pattern().name())))
          .map(TopicsCommand::describe)
          .sorted()
          .forEach(out()::println);
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof SecurityDisabledException)) {
        throw new KafkaException("cannot list the topics and their ACLs", e.getCause());
      }
      out().println("The cluster has no authorizer: every client may do anything.");
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private static int copies(TopicDescription topic) {
    return topic.partitions().get(0).replicas().size();
  }

  private static Admin connect(KafkaOptions kafka) {
    String refusal = "name the cluster, with --bootstrap-servers or in --kafka-config";
    return Admin.create(kafka.cluster().orElseThrow(() -> new BadInputException(refusal)).admin());
  }

  private static Set<String> names(Admin admin) throws InterruptedException {
    try {
      return admin.listTopics(new ListTopicsOptions().timeoutMs(ANSWER_WITHIN_MS)).names().get();
    } catch (ExecutionException e) {
      throw new KafkaException(
          "cannot reach Kafka; check the address and the security settings", e.getCause());
    }
  }

  private static String describe(String topic, int partitions, int replicas) {
    String copies = replicas > 0 ? " replicas=" + replicas : "";
    return "topic " + topic + " partitions=" + partitions + copies;
  }

  private static String describe(AclBinding acl) {
    return String.join(
        " ",
        "acl",
        acl.entry().principal(),
        word(acl.entry().permissionType()),
        word(acl.entry().operation()),
        word(acl.pattern().resourceType()),
        acl.pattern().name() + (acl.pattern().patternType() == PatternType.PREFIXED ? "*" : ""));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
