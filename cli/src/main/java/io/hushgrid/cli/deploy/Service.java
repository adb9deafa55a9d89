package io.hushgrid.cli.deploy;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A packaged service, in a checkout or in the release archive. */
public enum Service {
  OPERATOR,
  AGENT,
  AGGREGATOR;

  /** Its name in commands and folders. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The command line that runs it with these settings, and for no longer than this process. */
  public List<String> command(Map<String, String> settings) throws IOException {
    List<String> command = java();
    command.add("-Dhushgrid.launcher-pid=" + ProcessHandle.current().pid());
    settings.forEach((name, value) -> command.add("-D" + name + "=" + value));
    command.addAll(List.of("-jar", jar().toString()));
    return command;
  }

  /**
   * The command line of a broker. It ignores Ctrl-C, which reaches every process at once, so that
   * the services can still stop cleanly.
   */
  public static List<String> brokerCommand(Path data, int port) throws IOException {
    List<String> command = java();
    if (File.separatorChar == '/') {
      command.addAll(0, List.of("sh", "-c", "trap '' INT; exec \"$@\"", "broker"));
    }
    command.addAll(List.of("-jar", home().resolve("hushgrid.jar").toString(), "broker"));
    command.addAll(List.of("--data", data.toString(), "--port", String.valueOf(port)));
    return command;
  }

  /**
   * The command line of an auditor that publishes a verdict on each run, for no longer than this
   * process.
   */
  static List<String> auditorCommand(String bootstrapServers, ThrowAwayKeys keys)
      throws IOException {
    List<String> command = java();
    command.add("-Dhushgrid.launcher-pid=" + ProcessHandle.current().pid());
    command.addAll(List.of("-jar", home().resolve("hushgrid.jar").toString(), "audit", "--follow"));
    command.addAll(List.of("--bootstrap-servers", bootstrapServers));
    command.addAll(List.of("--publish", keys.signingKey(Party.AUDITOR).toString()));
    for (Party party : List.of(Party.AUTHORITY, Party.OPERATOR, Party.AGGREGATOR)) {
      command.add("--" + party.label());
      command.add(
          keys.publicKeys().directory().resolve(party.label() + KeyFiles.PUBLIC_SUFFIX).toString());
    }
    return command;
  }

  private static List<String> java() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:+ExitOnOutOfMemoryError");
    // As in the launcher: Kafka and Netty use it, and from Java 24 on that prints a warning.
    command.add("-Dsun.misc.unsafe.memory.access=allow");
    Stream.of(System.getenv().getOrDefault("JAVA_OPTS", "").split("\\s+", -1))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    return command;
  }

  private Path jar() throws IOException {
    Path home = home();
    return Stream.of("services/" + label(), "../../" + label() + "/target/quarkus-app")
        .map(folder -> home.resolve(folder).resolve("quarkus-run.jar").normalize())
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () -> new IOException("the " + label() + " service is not built; run 'mvn package'"));
  }

  /** The folder of this program's own jar. */
  private static Path home() throws IOException {
    try {
      return requireNonNull(
          Path.of(Service.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .getParent());
    } catch (URISyntaxException e) {
      throw new IOException("cannot tell where Hushgrid is installed", e);
    }
  }
}
