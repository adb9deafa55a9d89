package io.hushgrid.schemas.message;

/** How each agent finds its own part of the plan. */
public sealed interface Disaggregation permits OrderingMix, DirectionMix, LastIterate {}
