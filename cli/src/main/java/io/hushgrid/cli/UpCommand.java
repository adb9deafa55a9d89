package io.hushgrid.cli;

import io.hushgrid.bench.Printing;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "up",
    description =
        "Runs a broker and the three services on this machine, with a demo fleet and the dashboard.")
final class UpCommand extends Printing implements Callable<Integer> {
  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The dashboard's port; 0 for any that is free. Default: ${DEFAULT-VALUE}.")
  int port = 8080;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where runs, keys and logs are kept. Default: ${DEFAULT-VALUE}.")
  Path data = Path.of("hushgrid-data");

  @Option(
      names = "--protocol",
      paramLabel = "1|2|3",
      description =
          "The version of the protocol, which the folder then keeps. Default: 2, but 1 for a folder that release 0.1.0 made.")
  @Nullable Integer protocol;

  @Override
  public Integer call() throws IOException {
    try (LocalSite site = new LocalSite(data)) {
      if (protocol != null) {
        site.useProtocol(TermsOptions.protocol(protocol));
      }
      err()
          .println(
              "Starting a broker and three services. Their logs are in "
                  + data.resolve("logs")
                  + ".");
      site.start(port);
      out().println("Dashboard   " + site.addressOf(Service.OPERATOR) + "/");
      out().println("Agents      " + site.addressOf(Service.AGENT) + "/api/agents");
      out().println("Aggregator  " + site.addressOf(Service.AGGREGATOR) + "/q/health");
      out().println("Kafka       " + site.bootstrapServers());
      err().println("Press Ctrl-C to stop.");
      site.watch();
    } catch (InterruptedException e) {
      err().println("Stopped. 'hushgrid up' goes on from what " + data + " holds.");
    }
    return ExitStatus.OK;
  }
}
