package io.hushgrid.cli;

import io.hushgrid.cli.deploy.Service;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs one packaged service in the foreground, and passes on its output, signals and status. */
abstract class ServiceCommand implements Callable<Integer> {
  private final Service service;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of settings; docs/services.md lists them.")
  @Nullable Path config;

  @Option(names = "--data", paramLabel = "DIR", description = "Where it keeps its own state.")
  @Nullable Path data;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen. Default: 127.0.0.1.")
  @Nullable String host;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Default: 8080, 8081 and 8082 for operator, agent and aggregator.")
  @Nullable Integer port;

  @Option(
      names = "-D",
      paramLabel = "NAME=VALUE",
      description =
          "One setting. Other users can see it, so keep secrets in the file or the environment.")
  Map<String, String> given = new LinkedHashMap<>();

  private ServiceCommand(Service service) {
    this.service = service;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<String, String> settings = new LinkedHashMap<>(given);
    Optional.ofNullable(data).ifPresent(folder -> settings.put("hushgrid.data", folder.toString()));
    Optional.ofNullable(host).ifPresent(address -> settings.put("quarkus.http.host", address));
    Optional.ofNullable(port)
        .ifPresent(number -> settings.put("quarkus.http.port", number.toString()));
    ProcessBuilder builder = new ProcessBuilder(service.command(settings)).inheritIO();
    if (config != null) {
      if (!Files.isRegularFile(config)
          || !Files.isReadable(config)
          || !config.toString().endsWith(".properties")) {
        throw new BadInputException(
            config + ": give --config a readable file whose name ends in .properties");
      }
      // Named in the environment, the file ranks below the options.
      builder
          .environment()
          .put("QUARKUS_CONFIG_LOCATIONS", config.toUri().toString().replace(",", "%2C"));
    }
    Process process = builder.start();
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      process.destroy();
      return process.waitFor();
    }
  }

  @Command(
      name = "operator",
      description = "Runs the operator service, with its API and dashboard.")
  static final class Operator extends ServiceCommand {
    Operator() {
      super(Service.OPERATOR);
    }
  }

  @Command(name = "agent", description = "Runs the agent service, for one agent or thousands.")
  static final class Agent extends ServiceCommand {
    Agent() {
      super(Service.AGENT);
    }
  }

  @Command(name = "aggregator", description = "Runs an instance of the aggregator service.")
  static final class Aggregator extends ServiceCommand {
    Aggregator() {
      super(Service.AGGREGATOR);
    }
  }
}
