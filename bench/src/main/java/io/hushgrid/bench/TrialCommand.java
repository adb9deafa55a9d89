package io.hushgrid.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.host.Timings;
import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.local.broker.TemporaryFolder;
import io.hushgrid.local.run.KafkaTransport;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.local.run.Transport;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * One contender on one instance, in a process of its own so that its peak memory is its own. It
 * warms up first, as a service would be.
 */
@Command(name = "trial", hidden = true)
final class TrialCommand implements Callable<Integer> {
  private static final int WARM_UPS = 3;
  private static final int WARM_UP_AGENTS = 256;

  /** Time for a trial to start, warm up and notice its own limit. */
  private static final Duration GRACE = Duration.ofSeconds(90);

  @Parameters(index = "0")
  String contender = "";

  @Parameters(index = "1")
  String name = "";

  @Parameters(index = "2")
  long seed;

  @Parameters(index = "3")
  Duration limit = Duration.ZERO;

  @Parameters(index = "4")
  Path out = Path.of("");

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    Instance instance = Instances.named(name, seed);
    Optional<Method> method =
        Stream.of(Method.values()).filter(known -> known.name().equals(contender)).findFirst();
    new ObjectMapper()
        .writeValue(
            out.toFile(),
            method.isPresent()
                ? overKafka(instance, method.get())
                : centralised(instance, BackEnd.valueOf(contender)));
    return 0;
  }

  /**
   * Runs a {@link Method} or a {@link BackEnd} in a JVM like this one. One that has to be stopped
   * counts as having taken its limit.
   */
  static Trial inOwnProcess(Enum<?> contender, String instance, long seed, Duration limit)
      throws IOException, InterruptedException {
    try (TemporaryFolder temporary = TemporaryFolder.create("hushgrid-bench-")) {
      Path result = temporary.path().resolve("trial.json");
      Path log = temporary.path().resolve("log");
      List<String> command =
          new ArrayList<>(
              List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(List.of("-cp", System.getProperty("java.class.path")));
      command.addAll(List.of("io.hushgrid.cli.Hushgrid", "bench", "trial"));
      Stream.of(contender.name(), instance, seed, limit, result)
          .map(String::valueOf)
          .forEach(command::add);
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        // A run over Kafka keeps to its limit by itself, and then goes on to play the floor.
        Duration patience =
            (contender instanceof Method ? limit.multipliedBy(2) : limit).plus(GRACE);
        if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
          return new Trial(false, Double.NaN, (double) limit.toSeconds(), 0, null);
        }
        if (process.exitValue() != 0) {
          throw new RunFailure(
              contender + " failed on " + instance + ": " + Files.readString(log).strip());
        }
        return new ObjectMapper().readValue(result.toFile(), Trial.class);
      } finally {
        process.destroy();
        if (!process.waitFor(10, TimeUnit.SECONDS)) {
          process.destroyForcibly();
        }
      }
    }
  }

  /** Its stores have their true levels, and no integers to keep them to one direction. */
  static CentralModel rivalOf(Instance instance) {
    return new CentralModel(instance.grid(), instance.households(), CentralModel.Losses.RELAXED);
  }

  private Trial centralised(Instance instance, BackEnd backEnd) throws IOException {
    Instance small = Instances.named(backEnd.isMixed() ? "microgrid:64" : "evs:100", 0);
    new CentralModel(small.grid(), small.households()).solve(backEnd, 1e-2, limit);
    long began = System.nanoTime();
    CentralModel.Result result =
        rivalOf(instance).solve(backEnd, LocalRun.defaultTerms(Method.AUTO).gap(), limit);
    return new Trial(
        result.status() == Status.OPTIMAL,
        result.cost(),
        (System.nanoTime() - began) / 1e9,
        Trial.peakMibSoFar(),
        null);
  }

  private Trial overKafka(Instance instance, Method method)
      throws IOException, InterruptedException, ExecutionException {
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of())) {
      ClientSettings clients =
          new ClientSettings(Map.of("bootstrap.servers", broker.bootstrapServers()));
      Transport kafka =
          new KafkaTransport(clients, new Topics("bench."), Catalogue.IDS, Guarantee.EXACTLY_ONCE);
      warmUp(instance, kafka);
      LocalRun run = runOf(instance, method, limit);
      Traffic traffic = new Traffic();
      CriticalPath.Watch watch = new CriticalPath.Watch();
      run.tap(traffic.andThen(watch));
      double cpuBefore = cpuSeconds();

      RunResult result = run.play(kafka);
      Outcome outcome = result.outcome().orElseThrow();
      double wall = run.effort().wall().toNanos() / 1e9;
      double cpuSeconds = cpuSeconds() - cpuBefore;
      double secondsPerCheck = traffic.secondsPerCheck();
      Map<String, Double> parts =
          split(cpuSeconds, run, secondsPerCheck * (double) traffic.replies());
      double peakMib = Trial.peakMibSoFar();
      double[] floor =
          method == Method.AUTO ? floor(clients, traffic, result.members()) : new double[2];
      return new Trial(
          outcome.status() == Status.OPTIMAL,
          outcome.plan() == null ? Double.NaN : outcome.plan().cost(),
          wall,
          peakMib,
          new Trial.Protocol(
              outcome.effort().rounds(),
              traffic.exchanges().stream().mapToLong(Traffic.Exchange::replyBytes).sum(),
              traffic.medianRoundMillis(),
              parts,
              watch.path(run.effort(), secondsPerCheck),
              Arrays.stream(floor).sum() / 1000,
              Spread.of(Arrays.stream(floor).skip(1)).median()));
    }
  }

  /** Runs other seeds of the microgrid, and of a street if this fleet will be asked prices. */
  private static void warmUp(Instance instance, Transport kafka) throws InterruptedException {
    int agents = Math.min(WARM_UP_AGENTS, instance.households().size());
    RunConditions conditions = RunConditions.of(instance.grid().horizon());
    boolean priced = instance.households().stream().anyMatch(home -> home.needsPrices(conditions));
    for (int i = 0; i < WARM_UPS; i++) {
      String other =
          priced && i > 0 ? "homes:" + Math.max(2, agents / 2) : "microgrid:" + 2 * agents;
      runOf(Instances.named(other, -i), Method.AUTO, LocalRun.DEADLINE).play(kafka);
    }
  }

  private static double[] floor(ClientSettings clients, Traffic traffic, int agents)
      throws InterruptedException, ExecutionException {
    new BareKafkaRound(
            clients,
            Collections.nCopies(30, new Traffic.Exchange(1000, 6000)),
            Math.min(256, agents))
        .play();
    return new BareKafkaRound(clients, traffic.exchanges(), agents).play();
  }

  private static LocalRun runOf(Instance instance, Method method, Duration limit) {
    return new LocalRun(
        instance.grid(), instance.households(), LocalRun.defaultTerms(method).withTimeLimit(limit));
  }

  private static Map<String, Double> split(
      double cpuSeconds, LocalRun run, double checkingSeconds) {
    Timings agents = run.effort().agents();
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put("enrolment and keys", agents.keysNanos() / 1e9);
    parts.put("answers", agents.answersNanos() / 1e9);
    parts.put("masks", agents.masksNanos() / 1e9);
    parts.put("signatures", agents.signaturesNanos() / 1e9 + checkingSeconds);
    parts.put("operator's solves", run.effort().solving().toNanos() / 1e9);
    parts.put(
        "Kafka and the JVM",
        Math.max(0, cpuSeconds - parts.values().stream().mapToDouble(Double::doubleValue).sum()));
    return parts;
  }

  private static double cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos() / 1e9;
  }
}
