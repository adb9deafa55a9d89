package io.hushgrid.cli;

import io.hushgrid.bench.BenchCommand;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The program's entry, and its list of commands. */
@Command(
    name = "hushgrid",
    description = "Plans a fleet of flexible devices at least cost, from masked sums alone.",
    mixinStandardHelpOptions = true,
    versionProvider = Hushgrid.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      OfferCommand.class,
      BacktestCommand.class,
      CheckCommand.class,
      AuditCommand.class,
      UpCommand.class,
      ServiceCommand.Operator.class,
      ServiceCommand.Agent.class,
      ServiceCommand.Aggregator.class,
      BrokerCommand.class,
      GenerateCommand.class,
      KeysCommand.class,
      TopicsCommand.class,
      BenchCommand.class,
    })
public final class Hushgrid {
  private static final Duration CLEAN_UP_WITHIN = Duration.ofSeconds(30);

  private Hushgrid() {}

  /** Runs one command. Ctrl-C interrupts it, and waits for it to clean up. */
  public static void main(String[] arguments) {
    Thread command = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> interruptAndWait(command, ended)));
    int status;
    try {
      status = commandLine().execute(arguments);
    } catch (OutOfMemoryError e) {
      System.err.println(ErrorReporter.describe(e));
      status = ExitStatus.FAILED;
    } finally {
      ended.countDown();
    }
    System.exit(status);
  }

  /** The commands, ready to execute. Tests give them writers of their own. */
  public static CommandLine commandLine() {
    ErrorReporter errors = new ErrorReporter();
    return new CommandLine(new Hushgrid())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(errors)
        .setExecutionExceptionHandler(errors);
  }

  private static void interruptAndWait(Thread command, CountDownLatch ended) {
    if (ended.getCount() == 0) {
      return;
    }
    command.interrupt();
    try {
      if (!ended.await(CLEAN_UP_WITHIN.toMillis(), TimeUnit.MILLISECONDS)) {
        System.err.println("hushgrid: stopped before it had cleaned up");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "hushgrid "
            + Objects.requireNonNullElse(
                Hushgrid.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
