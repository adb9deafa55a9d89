package io.hushgrid.bench.sweep;

import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.problems.central.CentralModel.Bracket;
import io.hushgrid.problems.central.CentralModel.Losses;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The centralised solves that a judge asks for. Each result is kept under its model's fingerprint,
 * so one that was kept in a file is never taken for another problem's. Safe to share between
 * threads.
 */
public final class References {
  /** The time for each solve with integers, unless another is asked for. */
  public static final Duration USUAL_LIMIT = Duration.ofSeconds(10);

  private static final double COARSE_GAP = 2e-3;
  private static final double FINE_GAP = 3e-6;

  private final Map<String, Bracket> known = new ConcurrentHashMap<>();
  private final Duration limit;
  private final @Nullable Path file;

  /** References with a time limit for each solve with integers. */
  public References(Duration limit) {
    this(limit, null);
  }

  /** The same, which reads earlier results from a file and adds its own. */
  public References(Duration limit, @Nullable Path file) {
    this.limit = limit;
    this.file = file;
    if (file != null) {
      try {
        Files.writeString(file, "", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        Files.readAllLines(file).forEach(this::recall);
      } catch (IOException | NumberFormatException e) {
        throw new BadInputException(
            "--keep: cannot use " + file + "; give a new file, or one that a sweep wrote", e);
      }
    }
  }

  private void recall(String line) {
    String[] parts = line.split(" ", -1);
    if (parts.length != 3) {
      throw new NumberFormatException("a line holds no name with two bounds");
    }
    known.put(parts[0], new Bracket(Double.parseDouble(parts[1]), Double.parseDouble(parts[2])));
  }

  static int binaries(Instance instance, Losses losses) {
    return model(instance, losses).binaries();
  }

  /** What the relaxation shows of the whole problem's optimum. */
  Bracket relaxed(Instance instance) {
    Bracket relaxed =
        kept(model(instance, Losses.RELAXED), "relaxed", model -> model.relaxedBracket(FINE_GAP));
    return binaries(instance, Losses.EXACT) == 0
        ? relaxed
        : new Bracket(relaxed.least(), Double.POSITIVE_INFINITY);
  }

  /** A short look at the whole problem, which settles most verdicts. */
  Bracket glance(Instance instance) {
    return solve(instance, Losses.EXACT, BackEnd.SCIP, COARSE_GAP, limit.dividedBy(5));
  }

  Bracket prove(Instance instance) {
    return solve(instance, Losses.EXACT, BackEnd.HIGHS_MIXED, COARSE_GAP, limit);
  }

  Bracket solve(Instance instance, Losses losses, BackEnd backEnd) {
    return solve(instance, losses, backEnd, FINE_GAP, limit);
  }

  private Bracket solve(
      Instance instance, Losses losses, BackEnd backEnd, double gap, Duration time) {
    return kept(
        model(instance, losses),
        backEnd + "-" + gap + "-" + time,
        model -> model.bracket(backEnd, gap, time));
  }

  private static CentralModel model(Instance instance, Losses losses) {
    return new CentralModel(instance.grid(), instance.households(), losses);
  }

  private Bracket kept(CentralModel model, String how, Function<CentralModel, Bracket> solver) {
    String key = model.fingerprint() + "-" + how;
    Bracket found = known.get(key);
    if (found == null) {
      found = solver.apply(model);
      known.put(key, found);
      append(key + " " + found.least() + " " + found.most() + "\n");
    }
    return found;
  }

  private synchronized void append(String line) {
    try {
      if (file != null) {
        Files.writeString(file, line, StandardOpenOption.APPEND);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
