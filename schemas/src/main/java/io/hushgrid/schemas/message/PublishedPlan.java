package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroName;
import java.util.List;

/** A {@link Plan} as the plans topic has it, whose schema stays that of release 0.1.0. */
@AvroName("Plan")
public record PublishedPlan(
    double cost,
    double[] aggregateKw,
    double[] importKw,
    double[] exportKw,
    double[] spillKw,
    List<GeneratorPlan> generators) {
  /** Those fields of a plan. */
  public static PublishedPlan of(Plan plan) {
    return new PublishedPlan(
        plan.cost(),
        plan.aggregateKw(),
        plan.importKw(),
        plan.exportKw(),
        plan.spillKw(),
        plan.generators());
  }
}
