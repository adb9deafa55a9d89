package io.hushgrid.problems;

import java.time.LocalDate;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The made-up problems that a command can name. */
public enum ProblemKind {
  MICROGRID,
  EVS,
  ISLAND,
  NEIGHBOURHOOD,
  HOMES,
  FEEDER;

  /** The kind with this name in lower case, if there is one. */
  public static Optional<ProblemKind> named(String name) {
    return Stream.of(values())
        .filter(kind -> kind.name().toLowerCase(Locale.ROOT).equals(name))
        .findFirst();
  }

  /** Whether its homes are real ones, with losses and a fuse each. */
  public boolean hasRealHomes() {
    return this == HOMES || this == FEEDER;
  }

  /**
   * An instance.
   *
   * @param losses whether a neighbourhood's tanks and batteries have losses
   */
  public Instance generate(int agents, long seed, LocalDate day, boolean losses) {
    return switch (this) {
      case MICROGRID -> Microgrid.generate(agents, seed, day);
      case EVS -> Evs.generate(agents, seed, day);
      case ISLAND -> Evs.onAnIsland(agents, seed, day);
      case NEIGHBOURHOOD -> Neighbourhood.generate(agents, seed, day, losses);
      case HOMES -> Homes.street(agents, seed, day);
      case FEEDER -> Homes.feeder(agents, seed, day);
    };
  }
}
