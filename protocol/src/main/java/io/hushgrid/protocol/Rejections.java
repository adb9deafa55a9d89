package io.hushgrid.protocol;

/** Where a reader reports the records that it sets aside. Any thread may call it. */
@FunctionalInterface
public interface Rejections {
  /** Notes one record that was set aside, for the {@link Reason} that the rejection names. */
  void count(Rejection rejection);

  /** Takes one record, and counts it if it is set aside. */
  default void guard(Runnable taking) {
    try {
      taking.run();
    } catch (Rejection rejection) {
      count(rejection);
    }
  }
}
