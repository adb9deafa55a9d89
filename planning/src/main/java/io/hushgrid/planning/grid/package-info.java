/**
 * The grid file: the operator's side of the problem, in JSON or YAML. It is checked in full as it
 * is read, so that the supply model never meets a grid that makes no sense. It is written here too.
 */
@NullMarked
package io.hushgrid.planning.grid;

import org.jspecify.annotations.NullMarked;
