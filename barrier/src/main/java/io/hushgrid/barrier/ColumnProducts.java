package io.hushgrid.barrier;

/**
 * What each column adds to the normal equations, listed once so that every step of a search is one
 * loop.
 */
final class ColumnProducts {
  private final int[] places;
  private final int[] columns;
  private final double[] products;

  ColumnProducts(Barrier program, Skyline normal) {
    int count = 0;
    for (int k = 0; k < program.rowOf.length; k++) {
      count += k - program.columnStart[program.columnOf[k]] + 1;
    }
    places = new int[count];
    columns = new int[count];
    products = new double[count];
    int i = 0;
    for (int k = 0; k < program.rowOf.length; k++) {
      for (int l = program.columnStart[program.columnOf[k]]; l <= k; l++, i++) {
        places[i] = normal.placeOf(program.rowOf[k], program.rowOf[l]);
        columns[i] = program.columnOf[k];
        products[i] = program.coefficient[k] * program.coefficient[l];
      }
    }
  }

  /** Adds each column times its transpose, scaled. */
  void addTo(Skyline normal, double[] scaling) {
    for (int i = 0; i < places.length; i++) {
      normal.addAt(places[i], products[i] * scaling[columns[i]]);
    }
  }
}
