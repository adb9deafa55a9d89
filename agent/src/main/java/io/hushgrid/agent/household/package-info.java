/**
 * The part that holds devices during a run, and answers in plain. It knows no key, and gets only a
 * seed from its member.
 */
@NullMarked
package io.hushgrid.agent.household;

import org.jspecify.annotations.NullMarked;
