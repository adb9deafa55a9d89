package io.hushgrid.aggregator.service;

import io.hushgrid.service.ServiceMain;
import io.quarkus.runtime.annotations.QuarkusMain;

/** The entry point. */
@QuarkusMain
public final class AggregatorService {
  private AggregatorService() {}

  /** Runs until the process is told to stop. */
  public static void main(String... arguments) {
    ServiceMain.run(arguments);
  }
}
