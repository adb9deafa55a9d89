package io.hushgrid.cli;

import io.hushgrid.local.broker.EmbeddedBroker;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The broker of {@code up}. It runs until its standard input closes, so it outlasts the services on
 * a Ctrl-C that reaches them all at once, and never outlasts the process that started it.
 */
@Command(name = "broker", hidden = true)
final class BrokerCommand implements Callable<Integer> {
  @Option(names = "--data", required = true)
  Path data = Path.of("");

  @Option(names = "--port", required = true)
  int port;

  @Override
  public Integer call() throws IOException, InterruptedException {
    // The dashboard lists past runs for as long as the folder is kept.
    try (EmbeddedBroker broker =
        EmbeddedBroker.keeping(data, port, Map.of("log.retention.ms", "-1"))) {
      System.out.println(
          "process " + ProcessHandle.current().pid() + " listens on " + broker.bootstrapServers());
      System.in.transferTo(OutputStream.nullOutputStream());
      // A signal's interrupt would cut the broker's own shutdown short.
      Thread.interrupted();
    }
    return ExitStatus.OK;
  }
}
