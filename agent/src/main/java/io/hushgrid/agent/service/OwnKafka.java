package io.hushgrid.agent.service;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.schemas.registry.RegistrySettings;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.Settings;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.utils.Utils;
import org.eclipse.microprofile.config.Config;

/**
 * The Kafka that holds a host's private topics. It takes no setting from the shared one, and must
 * be another cluster. It may hold passwords, so it does not print.
 */
final class OwnKafka {
  private static final String PREFIX = "hushgrid.agent.kafka.";
  private static final String BOOTSTRAP = "bootstrap.servers";
  private static final String SETTING = "agent.kafka." + BOOTSTRAP;
  private static final String PRIVATE =
      "; the household topics hold private data, so give a Kafka of the host's own";
  private static final int TIMEOUT_MS = 10_000;

  private final ClientSettings clients;
  private final ClientSettings shared;
  private final Optional<RegistrySettings> registry;

  /** Refuses settings that lead to the shared brokers, as far as their addresses show. */
  OwnKafka(Map<String, String> given, ClientSettings shared) {
    if (given.getOrDefault(BOOTSTRAP, "").isBlank()) {
      throw Settings.refusal(
          SETTING, "is not set, though other settings of the host's own Kafka are");
    }
    for (String name : given.keySet()) {
      if (name.contains("bootstrap.") && !name.equals(BOOTSTRAP)) {
        throw Settings.refusal(
            "agent.kafka." + name, "is not allowed; all clients use " + PREFIX + BOOTSTRAP);
      }
    }
    Set<String> both = addresses(given);
    both.retainAll(addresses(shared.given()));
    if (!both.isEmpty()) {
      throw Settings.refusal(
          SETTING, "names " + both.iterator().next() + ", which is a shared broker" + PRIVATE);
    }
    try {
      registry = RegistrySettings.of(Optional.empty(), given);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(PREFIX + RegistrySettings.URL + ": " + e.getMessage(), e);
    }
    Map<String, String> settings = new HashMap<>(given);
    // A client that went back to the bootstrap addresses might find another cluster there,
    // unchecked.
    settings
        .keySet()
        .removeIf(name -> name.endsWith(CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG));
    settings.put(CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG, "none");
    clients = new ClientSettings(settings);
    this.shared = shared;
  }

  /** Empty if the host has no topics of its own. */
  static Optional<OwnKafka> of(Config config, ClientSettings shared) {
    Map<String, String> given = new TreeMap<>();
    for (String name : config.getPropertyNames()) {
      if (name.startsWith(PREFIX)) {
        given.put(
            name.substring(PREFIX.length()),
            config.getOptionalValue(name, String.class).orElse(""));
      }
    }
    return given.values().stream().allMatch(String::isEmpty)
        ? Optional.empty()
        : Optional.of(new OwnKafka(given, shared));
  }

  private static Set<String> addresses(Map<String, String> settings) {
    return settings.entrySet().stream()
        .filter(setting -> setting.getKey().endsWith(BOOTSTRAP))
        .flatMap(setting -> Stream.of(setting.getValue().split(",", -1)))
        .map(String::strip)
        .filter(address -> !address.isEmpty())
        .map(OwnKafka::plain)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** One spelling of an address, with no look-up: cluster ids catch the other names of a broker. */
  private static String plain(String address) {
    String host = Utils.getHost(address);
    if (host == null) {
      return address;
    }
    return host.toLowerCase(Locale.ROOT)
            .replaceFirst("\\.$", "")
            .replaceFirst("^(127\\.0\\.0\\.1|::1)$", "localhost")
        + address.substring(address.lastIndexOf(':'));
  }

  ClientSettings clients() {
    return clients;
  }

  Optional<RegistrySettings> registry() {
    return registry;
  }

  Admin admin() {
    return admin(clients);
  }

  private static Admin admin(ClientSettings of) {
    Map<String, Object> settings = of.admin();
    settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
    settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
    return Admin.create(settings);
  }

  /**
   * The id of the cluster behind one of its admin clients, once both clusters have shown that they
   * are two.
   *
   * @throws BadInputException if they are one, or either has no id
   */
  String requireApart(Admin own) throws ExecutionException, InterruptedException {
    String ownId = own.describeCluster().clusterId().get();
    try (Admin other = admin(shared)) {
      String sharedId = other.describeCluster().clusterId().get();
      if (ownId == null || sharedId == null || ownId.equals(sharedId)) {
        throw Settings.refusal(
            SETTING, "leads to a cluster whose id does not tell it from the shared one" + PRIVATE);
      }
      return ownId;
    }
  }
}
