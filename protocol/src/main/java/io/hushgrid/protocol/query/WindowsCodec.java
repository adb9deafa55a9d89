package io.hushgrid.protocol.query;

import java.util.Arrays;

/**
 * Windows. For each stretch of periods, the answer holds the most that is drawn in it, and minus
 * the least.
 */
public final class WindowsCodec extends QuestionCodec {
  /**
   * What one entry bounds: the sign times the kW from one period to another, both included.
   *
   * @param sign 1 for the most, and -1 for the least.
   */
  public record Window(int first, int last, int sign) {
    /** The window whose bound stands at an entry. */
    public static Window at(int index) {
      int last = 0;
      while (index >= new Window(0, last + 1, 1).index()) {
        last++;
      }
      return new Window((index - last * (last + 1)) / 2, last, 1 - 2 * (index % 2));
    }

    /** Where its bound stands. */
    public int index() {
      return last * (last + 1) + 2 * first + (sign > 0 ? 0 : 1);
    }

    /** Its weight for each period. */
    public double[] normal(int periods) {
      double[] normal = new double[periods];
      Arrays.fill(normal, first, last + 1, sign);
      return normal;
    }
  }

  WindowsCodec(int periods) {
    super(periods, NEWTON);
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.windows(this);
  }

  @Override
  public int points() {
    return 0;
  }

  @Override
  int tail() {
    return periods() * (periods() + 1);
  }

  /** Adds the least and the most that is drawn in a stretch, rounded outwards. */
  public void add(
      long[] answer, FixedPoint unit, int first, int last, double leastKw, double mostKw) {
    answer[new Window(first, last, 1).index()] += unit.ceil(mostKw);
    answer[new Window(first, last, -1).index()] += unit.ceil(-leastKw);
  }

  /** The bounds in a total, each at its window's index. */
  public double[] boundsKw(long[] total, FixedPoint unit) {
    return unit.kw(total, 0, length());
  }
}
