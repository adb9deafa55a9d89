package io.hushgrid.barrier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SkylineTest {
  private static final int PERIODS = 60;
  private static final int[] PARENTS = {3, 3, 3, 8, 7, 7, 7, 8};

  @Test
  void solvesATreeWhoseParentsHaveLongRowsWithGaps() {
    SplittableRandom random = new SplittableRandom(1);
    int size = (PARENTS.length + 1) * PERIODS;
    double[][] lower = new double[size][size];
    for (int i = 0; i < size; i++) {
      lower[i][i] = PERIODS + 5;
      for (int j = i - i % PERIODS; j < i; j++) {
        lower[i][j] = random.nextDouble(-1, 1);
      }
      if (i / PERIODS < PARENTS.length) {
        lower[PARENTS[i / PERIODS] * PERIODS + i % PERIODS][i] = -1;
      }
    }
    int[] first =
        IntStream.range(0, size)
            .map(i -> IntStream.range(0, size).filter(j -> lower[i][j] != 0).min().orElseThrow())
            .toArray();
    Skyline matrix = new Skyline(first);
    double[] wanted = random.doubles(size, -1, 1).toArray();
    double[] vector = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = first[i]; j <= i; j++) {
        matrix.add(i, j, lower[i][j]);
        vector[i] += lower[i][j] * wanted[j];
        vector[j] += j < i ? lower[i][j] * wanted[i] : 0;
      }
    }

    matrix.factor();
    matrix.solve(vector);

    assertThat(vector).containsExactly(wanted, within(1e-12));
  }
}
