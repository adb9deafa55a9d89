package io.hushgrid.cli;

import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.series.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give every car the rules of a real charger. */
final class ChargerOptions {
  @Option(
      names = "--min-kw",
      paramLabel = "KW",
      description = "The least power at which a car charges, such as 1.4 for 6 A on one phase.")
  @Nullable Double minKw;

  @Option(
      names = "--max-starts",
      paramLabel = "N",
      description = "The most unbroken runs of charging in one stay.")
  @Nullable Integer maxStarts;

  /** The rules; null if neither option is given. */
  @Nullable ChargerRules rules() {
    OptionValues.requirePositive("--min-kw", minKw, "a power");
    if (maxStarts != null && maxStarts < 1) {
      throw new BadInputException("--max-starts: a car must start at least once; give 1 or more");
    }
    return ChargerRules.of(minKw == null ? 0 : minKw, maxStarts == null ? -1 : maxStarts);
  }
}
