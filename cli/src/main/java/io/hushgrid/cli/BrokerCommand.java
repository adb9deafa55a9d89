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
 * The broker of {@code up}. It runs until a signal stops it or its standard input closes, so it
 * never outlasts the process that started it.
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
      awaitEnd();
    }
    return ExitStatus.OK;
  }

  /** A read cannot be interrupted, so it has a thread of its own. */
  private static void awaitEnd() {
    Thread reader =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                System.err.println(
                    "Stopping, since the standard input has failed: " + e.getMessage());
              }
            },
            "standard-input");
    reader.setDaemon(true);
    reader.start();
    try {
      reader.join();
    } catch (InterruptedException e) {
      // The interrupt is not restored, since it would cut the broker's own shutdown short.
      System.out.println("Stopping on a signal");
    }
  }
}
