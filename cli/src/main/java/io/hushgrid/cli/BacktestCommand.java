package io.hushgrid.cli;

import static io.hushgrid.result.ReportWording.count;

import io.hushgrid.bench.Printing;
import io.hushgrid.cli.output.OutputFolder;
import io.hushgrid.cli.output.ProgressBar;
import io.hushgrid.cli.output.ScheduleFiles;
import io.hushgrid.local.backtest.Backtest;
import io.hushgrid.local.backtest.Mishaps;
import io.hushgrid.operator.report.BacktestPage;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.central.Hindsight;
import io.hushgrid.result.BacktestResult;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.CsvOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "backtest",
    description =
        "Replays a span of up to a year through rolling runs, in which a car is unknown until it arrives.")
final class BacktestCommand extends Printing implements Callable<Integer> {
  private static final String SCHEDULES = "schedules.csv";
  private static final String REPORT = "report.html";
  private static final String RESULT = "backtest.json";

  @Mixin ProblemFiles files = new ProblemFiles();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the results.")
  Path out = Path.of("");

  @Option(
      names = "--look-ahead",
      paramLabel = "TIME",
      description = "The horizon of each run. Default: 24h.")
  @Nullable String lookAhead;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      description = "The time from one run to the next. Default: one period.")
  @Nullable String every;

  @Option(
      names = "--forecast",
      paramLabel = "FILE",
      description =
          "The grid as the runs see it, over the same span. --grid is then what really happens.")
  @Nullable Path forecast;

  @Option(
      names = "--offline",
      paramLabel = "SHARE",
      description = "The share of households that their host never hears from, such as 0.05.")
  double offline;

  @Option(
      names = "--deaf",
      paramLabel = "SHARE",
      description = "The share that send events and readings, but follow no schedule.")
  double deaf;

  @Option(
      names = "--early",
      paramLabel = "SHARE",
      description = "The share whose cars come sooner than the fleet file says.")
  double early;

  @Option(
      names = "--leave-early",
      paramLabel = "SHARE",
      description = "The share whose cars leave sooner than they said.")
  double leaveEarly;

  @Option(
      names = "--early-by",
      paramLabel = "TIME",
      description = "How much sooner. Default: ${DEFAULT-VALUE}.")
  String earlyBy = "2h";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "What the choice of those households follows from. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--driver-wins",
      description = "Let a car pass its headroom rather than go short.")
  boolean driverWins;

  @Mixin TermsOptions termsOptions = new TermsOptions();
  @Mixin FleetHosting hosting = new FleetHosting();

  @Option(
      names = "--transport",
      paramLabel = "memory",
      description =
          "The only one here: the same roles and masks as in a deployment, with no broker.")
  RunOptions.Carrier carrier = RunOptions.Carrier.MEMORY;

  @Option(names = "--no-transcript", description = "As always here.")
  boolean noTranscript;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (carrier != RunOptions.Carrier.MEMORY) {
      throw new BadInputException(
          "--transport: a back-test runs on a clock of its own, which no broker follows; give memory");
    }
    Terms terms = termsOptions.terms();
    Duration stayStep = hosting.checkedStep();
    Mishaps mishaps =
        new Mishaps(
            share("--offline", offline),
            share("--deaf", deaf),
            share("--early", early),
            share("--leave-early", leaveEarly),
            OptionValues.duration("--early-by", earlyBy).orElseThrow(),
            seed);
    Grid grid = GridFile.readSpan(files.grid, Backtest.NO_STATED_RESERVE, this::warn);
    Horizon span = grid.horizon();
    int ahead =
        Math.min(
            span.periods(),
            periods(
                "--look-ahead",
                lookAhead,
                span,
                (int) Math.max(1, Duration.ofDays(1).dividedBy(span.step()))));
    int apart = periods("--every", every, span, 1);
    if (ahead > Horizon.MAX_PERIODS) {
      throw new BadInputException(
          "--look-ahead: that is "
              + ahead
              + " periods, and a run has at most "
              + Horizon.MAX_PERIODS);
    }
    if (apart > ahead) {
      throw new BadInputException(
          "--every: runs that are further apart than they look ahead leave time unplanned");
    }
    Backtest backtest =
        new Backtest(
            grid,
            hosting.pooled(files.readFleet(grid).households()),
            new Backtest.Setting(
                forecastOf(grid),
                ahead,
                apart,
                terms,
                mishaps,
                hosting.groups.size,
                stayStep,
                driverWins));
    try (OutputFolder folder = new OutputFolder(out, List.of(SCHEDULES, REPORT, RESULT))) {
      err()
          .printf(
              "Replaying %s over %s%n",
              count(backtest.truth().size(), "agent"), count(span.periods(), "period"));
      BacktestResult played = play(backtest, span, folder.draft(SCHEDULES));
      BacktestResult result =
          Hindsight.of(grid, backtest.truth())
              .map(BacktestCommand::standingOf)
              .map(played::beside)
              .orElse(played);
      Files.writeString(folder.draft(REPORT), BacktestPage.of(result));
      Files.writeString(folder.draft(RESULT), result.json());
      print(result, folder.publish());
      return ExitStatus.OK;
    }
  }

  private static BacktestResult.Standing standingOf(Hindsight best) {
    return new BacktestResult.Standing(
        best.cost(), best.peakKw(), best.overloadKwh(), best.deliveredKwh(), best.isBound());
  }

  private static double share(String option, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new BadInputException(option + ": " + value + " is not from 0 to 1; for 5%, give 0.05");
    }
    return value;
  }

  private static int periods(String option, @Nullable String text, Horizon span, int usual) {
    Duration time = OptionValues.duration(option, text).orElse(span.step().multipliedBy(usual));
    if (time.toMillis() % span.step().toMillis() != 0) {
      throw new BadInputException(
          option + ": give a whole number of the grid's periods, which last " + span.step());
    }
    return (int) Math.min(span.periods(), time.dividedBy(span.step()));
  }

  private Grid forecastOf(Grid grid) {
    Grid seen =
        forecast == null
            ? grid
            : GridFile.readSpan(forecast, Backtest.NO_STATED_RESERVE, this::warn);
    Function<Grid, List<Object>> shape =
        one ->
            List.of(
                one.horizon(),
                one.generators().stream().map(Generator::name).toList(),
                one.network().stream().map(NetworkNode::id).toList());
    if (!shape.apply(seen).equals(shape.apply(grid))) {
      throw new BadInputException(
          "--forecast: give it the same horizon, generators and nodes as --grid, in the same order");
    }
    return seen;
  }

  private BacktestResult play(Backtest backtest, Horizon span, Path schedules)
      throws IOException, InterruptedException {
    ProgressBar bar = new ProgressBar(err(), span.periods());
    try (CsvOutput csv = CsvOutput.open(schedules, "agent", "device", "start", "kw")) {
      return backtest.play(
          new Backtest.Witness() {
            @Override
            public void drew(String agent, String device, int period, double kw) {
              try {
                if (Math.abs(kw) > ScheduleFiles.NOTHING_KW) {
                  csv.row(agent, device, span.format(span.startOf(period)), kw);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }

            @Override
            public void played(int period) {
              bar.reached(period + 1);
            }
          });
    }
  }

  private void print(BacktestResult result, List<String> written) {
    BacktestPage.comparison(result)
        .forEach(row -> out().printf("%-20s %14s %10s %15s %14s%n", row.toArray()));
    if (result.requestedKwh() > 0) {
      out()
          .printf(
              Locale.ROOT,
              "Cars got %.2f%% of what they asked for.%n",
              100 * result.deliveredKwh() / result.requestedKwh());
    }
    BacktestPage.cautions(result).forEach(out()::println);
    out().printf("Wrote %s to %s%n", String.join(", ", written), out);
  }
}
