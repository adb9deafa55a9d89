/**
 * The commands, one class each. They parse options and choose the exit status; the work is done by
 * the roles and by the packages below this one.
 */
@NullMarked
package io.hushgrid.cli;

import org.jspecify.annotations.NullMarked;
