/**
 * Replays a run from its signed records, with public keys alone, and says whether it holds. It
 * checks what was logged and never expects a solver to repeat itself. {@code Audit} is the entry;
 * {@code Replay} follows the chains, and hands each part to the class that checks it.
 */
@NullMarked
package io.hushgrid.auditor;

import org.jspecify.annotations.NullMarked;
