package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.Plan;
import java.util.function.Predicate;

/**
 * One yes-or-no choice in the supply model.
 *
 * @param variable Its variable, between 0 and 1.
 * @param least 1 if the choice is forced to yes, otherwise 0.
 * @param most 0 if it is forced to no, otherwise 1.
 * @param takenIn Reads the choice back from a plan, so that a logged plan is enough to hold it.
 */
record Binary(MPVariable variable, double least, double most, Predicate<Plan> takenIn) {}
