package io.hushgrid.schemas.message;

/**
 * The one question of a metering run: what was drawn in its period, and what had been confirmed.
 */
public record Drawn() implements Question {
  @Override
  public Stage stage() {
    return Stage.SURVEY;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.drawn(this);
  }
}
