package io.hushgrid.cli;

import io.hushgrid.planning.grid.OfferOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "offer",
    description =
        "Prices holding a flow lower, or higher, through a window, and finds how much can be had.")
final class OfferCommand implements Callable<Integer> {
  @Mixin ProblemFiles files = new ProblemFiles();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the results.")
  Path out = Path.of("");

  @Option(
      names = "--from",
      paramLabel = "TIME",
      required = true,
      description = "The start of the window, with its offset.")
  String from = "";

  @Option(names = "--until", paramLabel = "TIME", required = true, description = "Its end.")
  String until = "";

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "Whose flow is meant. Default: the connection.")
  @Nullable String node;

  @Option(names = "--direction", paramLabel = "down|up", description = "Default: down.")
  @Nullable String direction;

  @Option(
      names = "--baseline-kw",
      paramLabel = "KW",
      description = "What the steps count from. Default: the free plan's flow.")
  @Nullable String baselineKw;

  @Option(names = "--kw", paramLabel = "A,B,...", description = "The steps.")
  @Nullable String kw;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "So many even steps, up to the most that can be had. Default: 5.")
  @Nullable String steps;

  @Mixin RunOptions planning = new RunOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<@Nullable String> given =
        Arrays.asList(from, until, node, direction, baselineKw, kw, steps);
    OfferOptions options =
        new OfferOptions(
            name -> given.get(OfferOptions.NAMES.indexOf(name)),
            name -> "--" + name.replace("Kw", "-kw"));
    return planning.plan(files::read, (terms, grid) -> terms.forOffer(options.on(grid)), out);
  }
}
