package io.hushgrid.schemas.message;

/**
 * An agent will not go on with a run. Its reason rests on public data alone.
 *
 * @param reason The name of the rule, such as cohort-too-small.
 * @param round The round that it refuses; 0 if there has been none.
 */
public record Refusal(String reason, int round) implements EnrolmentEvent {}
