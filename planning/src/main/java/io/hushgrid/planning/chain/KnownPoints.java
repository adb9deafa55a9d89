package io.hushgrid.planning.chain;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Question;
import java.util.List;
import java.util.Set;

/** The totals that the fleet is known to be able to draw, as routes from a source to a sink. */
sealed interface KnownPoints permits PrefixGraph, PointList {
  /** Takes in the points of a sum, and puts the cuts that it proves into the pool. */
  void learn(Answer answer, CutPool pool);

  /** The stops of each of the latest sum's routes. */
  List<List<Integer>> latest();

  /** The stops of the cheapest few routes that cost less than the threshold. */
  List<List<Integer>> cheaperThan(double threshold, double[] prices);

  /** A route's legs between these junctions. */
  List<Leg> legs(List<Integer> stops, Set<Integer> junctions);

  /** How agents find their parts of a mix of routes. */
  Disaggregation disaggregation(List<Route> mix);

  /** The question whose points cost least at the prices to probe. */
  Question question(Probes probes);

  /** The ordering that follows a route. */
  Ordering ordering(Route route);
}
