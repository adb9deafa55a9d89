package io.hushgrid.series;

import java.util.ArrayList;
import java.util.List;

/** What was settled while a file was read: choices, which {@code check} shows, and warnings. */
public final class Choices {
  private static final int MOST_FAULTS = 5;

  private final String file;
  private final List<String> made = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long faults;

  /** Starts with none. */
  public Choices(String file) {
    this.file = file;
  }

  /** A choice that the file leaves no doubt about. */
  public void certain(String what) {
    made.add(what);
  }

  /** A choice that may be wrong, with how to settle it. */
  public void guess(String what, String mend) {
    made.add(what);
    warnings.add(file + ": " + what + "; " + mend);
  }

  /** A fault of one row that does not stop the reading. The message names the file and the line. */
  public void fault(String message) {
    if (faults++ < MOST_FAULTS) {
      warnings.add(message);
    }
  }

  /** The choices, guesses included. */
  public List<String> all() {
    return List.copyOf(made);
  }

  /** The guesses and faults, each a whole message. */
  public List<String> warnings() {
    List<String> said = new ArrayList<>(warnings);
    if (faults > MOST_FAULTS) {
      said.add(file + ": " + (faults - MOST_FAULTS) + " more such rows are not shown");
    }
    return said;
  }
}
