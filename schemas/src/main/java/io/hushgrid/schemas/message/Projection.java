package io.hushgrid.schemas.message;

/**
 * One step of alternating projections. The answer is the new iterate, then 1 if it moved by epsCvg
 * or more.
 *
 * @param shiftKw What each agent adds to its iterate before it projects: the paper's nu.
 * @param epsCvg The move, in kW summed over periods, below which an agent counts as settled.
 */
public record Projection(double[] shiftKw, double epsCvg) implements Question {
  @Override
  public Stage stage() {
    return Stage.ITERATION;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.projection(this);
  }
}
