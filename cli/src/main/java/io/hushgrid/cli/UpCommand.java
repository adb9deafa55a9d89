package io.hushgrid.cli;

import io.hushgrid.bench.Printing;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.OwnFiles;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "up",
    description =
        "Runs a broker and the three services on this machine, with the dashboard, and your fleet or a demo's.")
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
          "The version of the protocol, which the folder then keeps. Default: 3 for a new folder.")
  @Nullable Integer protocol;

  @Option(
      names = "--grid",
      paramLabel = "FILE",
      description = "Your own grid, which is planned once all is ready.")
  @Nullable Path grid;

  @Option(
      names = "--fleet",
      paramLabel = "FILE",
      description = "Your own fleet, in place of the demo's. The folder remembers both files.")
  @Nullable Path fleet;

  @Override
  public Integer call() throws IOException {
    try (LocalSite site = new LocalSite(data)) {
      Protocol version = protocol == null ? site.protocol() : TermsOptions.protocol(protocol);
      // Files that are refused leave the folder as it was.
      OwnFiles.Contents own =
          OwnFiles.of(data, grid, fleet).map(files -> files.read(version, this::warn)).orElse(null);
      if (protocol != null) {
        site.useProtocol(version);
      }
      if (own != null) {
        site.use(own);
        err()
            .println(
                own.files().fleet()
                    + " has "
                    + own.members().describe()
                    + ". Runs use protocol "
                    + version
                    + ".");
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
      if (own != null && grid != null) {
        plan(site, own);
      }
      err().println("Press Ctrl-C to stop.");
      site.watch();
    } catch (InterruptedException e) {
      err().println("Stopped. 'hushgrid up' goes on from what " + data + " holds.");
    }
    return ExitStatus.OK;
  }

  private void plan(LocalSite site, OwnFiles.Contents own)
      throws IOException, InterruptedException {
    out().println("Your run    " + site.plan(own));
    Horizon horizon = own.horizon();
    if (!horizon.end().isAfter(Instant.now())) {
      warn(
          "the grid's horizon ended at "
              + horizon.format(horizon.end())
              + ", so its plan is recorded and no agent follows it");
    }
  }
}
