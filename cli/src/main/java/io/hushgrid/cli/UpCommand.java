package io.hushgrid.cli;

import static java.util.Objects.requireNonNull;

import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "up",
    description =
        "Runs a broker and the three services on this machine, with a demo fleet and the dashboard.")
final class UpCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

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
      paramLabel = "1|2",
      description =
          "The version of the protocol, which the folder then keeps. Default: 2, but 1 for a folder that release 0.1.0 made.")
  @Nullable Integer protocol;

  @Override
  public Integer call() throws IOException {
    CommandLine command = requireNonNull(spec).commandLine();
    try (LocalSite site = new LocalSite(data)) {
      if (protocol != null) {
        site.useProtocol(TermsOptions.protocol(protocol));
      }
      command
          .getErr()
          .println(
              "Starting a broker and three services. Their logs are in "
                  + data.resolve("logs")
                  + ".");
      site.start(port);
      command.getOut().println("Dashboard   " + site.addressOf(Service.OPERATOR) + "/");
      command.getOut().println("Agents      " + site.addressOf(Service.AGENT) + "/api/agents");
      command.getOut().println("Aggregator  " + site.addressOf(Service.AGGREGATOR) + "/q/health");
      command.getOut().println("Kafka       " + site.bootstrapServers());
      command.getErr().println("Press Ctrl-C to stop.");
      site.watch();
    } catch (InterruptedException e) {
      command.getErr().println("Stopped. 'hushgrid up' goes on from what " + data + " holds.");
    }
    return ExitStatus.OK;
  }
}
