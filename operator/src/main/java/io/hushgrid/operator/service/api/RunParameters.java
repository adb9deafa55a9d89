package io.hushgrid.operator.service.api;

import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.grid.OfferOptions;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import io.quarkus.runtime.configuration.DurationConverter;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The query parameters of a new run. Each refusal names the parameter and what it takes. */
final class RunParameters {
  private static final List<String> KNOWN =
      List.of("name", "method", "gap", "timeLimit", "epsDis", "epsCvg", "neighbours", "dryRun");

  private final Map<String, String> given = new TreeMap<>();

  /** Those of a run, and perhaps some more. */
  RunParameters(Map<String, List<String>> query, List<String> more) {
    List<String> known = Stream.concat(KNOWN.stream(), more.stream()).toList();
    query.forEach(
        (name, values) -> {
          if (!known.contains(name)) {
            throw new BadInputException(
                Wording.quote(name)
                    + " is not a parameter of a run; use "
                    + String.join(", ", known));
          }
          if (values.size() != 1) {
            throw new BadInputException(name + ": give it once");
          }
          given.put(name, values.get(0));
        });
  }

  /** The same for any two queries that say the same, in whatever order. */
  Bytes digest() {
    Hash hash = Hash.of("hushgrid/parameters/v1");
    given.forEach((name, value) -> hash.add(name).add(value));
    return hash.finish();
  }

  OfferOptions offer() {
    return new OfferOptions(given::get, name -> name);
  }

  String name() {
    String name = given.getOrDefault("name", "").strip();
    if (name.length() > InputLimits.MAX_ID_LENGTH
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "name: give one line of at most " + InputLimits.MAX_ID_LENGTH + " characters");
    }
    return name;
  }

  Terms terms(Terms defaults) {
    String tolerance = "a tolerance in kW above 0";
    Function<String, Optional<Double>> kw = between(InputLimits.MAX_MAGNITUDE);
    String time =
        "a length of time such as 90s or 5m, above 0 and at most " + Run.LIFETIME.toHours() + "h";
    return new Terms(
            read("method", "auto, chain, newton, apm or apm-polyhedral", RunParameters::method)
                .orElse(defaults.method()),
            read("gap", "a share above 0 and below 1, such as 0.001 for 0.1%", between(1))
                .orElse(defaults.gap()),
            read("epsDis", tolerance, kw).orElse(defaults.epsDis()),
            read("epsCvg", tolerance, kw).orElse(defaults.epsCvg()),
            read("neighbours", "auto, all, or an even number from 2", RunParameters::neighbours)
                .orElse(defaults.neighbours()),
            read("timeLimit", time, RunParameters::timeLimit).orElse(defaults.timeLimit()),
            defaults.enrolmentDeadline(),
            defaults.roundDeadline(),
            defaults.protocol())
        .withPurpose(read("dryRun", "true or false", RunParameters::purpose).orElse(Purpose.PLAN));
  }

  private <T> Optional<T> read(String name, String wanted, Function<String, Optional<T>> parser) {
    String text = given.get(name);
    if (text == null) {
      return Optional.empty();
    }
    String refusal = name + ": " + Wording.quote(text) + " will not do; give " + wanted;
    try {
      return Optional.of(
          parser.apply(text.strip()).orElseThrow(() -> new BadInputException(refusal)));
    } catch (IllegalArgumentException | DateTimeParseException | ArithmeticException e) {
      throw new BadInputException(refusal, e);
    }
  }

  private static Optional<Method> method(String text) {
    return Stream.of(Method.values())
        .filter(known -> known.label().equalsIgnoreCase(text))
        .findFirst();
  }

  private static Optional<Purpose> purpose(String dryRun) {
    return Optional.ofNullable(Map.of("true", Purpose.TRIAL, "false", Purpose.PLAN).get(dryRun));
  }

  private static Function<String, Optional<Double>> between(double above) {
    return text ->
        Optional.of(Double.parseDouble(text)).filter(value -> value > 0 && value < above);
  }

  private static Optional<Neighbours> neighbours(String text) {
    return Optional.of(
        switch (text) {
          case "auto" -> Neighbours.AUTO;
          case "all" -> Neighbours.ALL;
          default -> Neighbours.fixed(Integer.parseInt(text));
        });
  }

  private static Optional<Duration> timeLimit(String text) {
    return Optional.ofNullable(DurationConverter.parseDuration(text))
        .filter(limit -> limit.toMillis() > 0 && limit.compareTo(Run.LIFETIME) <= 0);
  }
}
