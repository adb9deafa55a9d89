package io.hushgrid.cli;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a run looks for its plan. */
final class TermsOptions {
  private static final Terms DEFAULTS = LocalRun.defaultTerms(Method.AUTO);
  private static final Pattern DURATION = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?) ?(ms|s|m|h)");

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "auto (the default: chain or newton, whichever suits the fleet), chain, newton, apm or apm-polyhedral.")
  String method = DEFAULTS.method().label();

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "The gap to prove, as a share of max(1, |cost|). Default: 1e-6.")
  double gap = DEFAULTS.gap();

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "Settle the best plan in hand after this long, such as 90s or 5m.")
  @Nullable String timeLimit;

  @Option(
      names = "--eps-dis",
      paramLabel = "KW",
      description = "The paper's disaggregation tolerance. Default: ${DEFAULT-VALUE}.")
  double epsDis = DEFAULTS.epsDis();

  @Option(
      names = "--eps-cvg",
      paramLabel = "KW",
      description = "The paper's first convergence tolerance. Default: ${DEFAULT-VALUE}.")
  double epsCvg = DEFAULTS.epsCvg();

  @Option(
      names = "--neighbours",
      paramLabel = "auto|all|K",
      description = "How many others each agent masks with, beside its block. Default: auto.")
  String neighbours = "auto";

  @Option(
      names = "--protocol",
      paramLabel = "1|2",
      description = "The version of the protocol. Default: ${DEFAULT-VALUE}.")
  int protocol = DEFAULTS.protocol().number();

  /** The terms, or a refusal of the option that is wrong. */
  Terms terms() {
    if (!(gap > 0 && gap < 1)) {
      throw new BadInputException(
          "--gap: " + gap + " is not above 0 and below 1; for 0.1%, give 0.001");
    }
    return new Terms(
        method(),
        gap,
        positive("--eps-dis", epsDis),
        positive("--eps-cvg", epsCvg),
        neighbours(),
        timeLimit == null ? null : duration("--time-limit", timeLimit),
        DEFAULTS.enrolmentDeadline(),
        DEFAULTS.roundDeadline(),
        protocol(protocol));
  }

  static Protocol protocol(int given) {
    try {
      return Protocol.of(given);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--protocol: " + e.getMessage(), e);
    }
  }

  private Method method() {
    return Stream.of(Method.values())
        .filter(known -> known.label().equalsIgnoreCase(method))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--method: '"
                        + method
                        + "' is no method; use auto, chain, newton, apm or apm-polyhedral"));
  }

  private Neighbours neighbours() {
    try {
      return switch (neighbours) {
        case "auto" -> Neighbours.AUTO;
        case "all" -> Neighbours.ALL;
        default -> Neighbours.fixed(Integer.parseInt(neighbours));
      };
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--neighbours: '"
              + neighbours
              + "' will not do; use auto, all, or an even number from 2, half of them on each side",
          e);
    }
  }

  private static double positive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(
          option + ": " + value + " is not a tolerance; give a number above 0");
    }
    return value;
  }

  static Duration duration(String option, String text) {
    Matcher parts = DURATION.matcher(text);
    long millis =
        !parts.matches()
            ? 0
            : Math.round(
                Double.parseDouble(parts.group(1))
                    * switch (parts.group(2)) {
                      case "h" -> 3_600_000;
                      case "m" -> 60_000;
                      case "s" -> 1_000;
                      default -> 1;
                    });
    if (millis == 0) {
      throw new BadInputException(
          option
              + ": '"
              + text
              + "' is not a length of time; give one above 0 with its unit, such as 90s, 5m or 1h");
    }
    return Duration.ofMillis(millis);
  }
}
