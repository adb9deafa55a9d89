/**
 * The part that holds keys: it enrols, checks its partners, masks and signs. It knows no device,
 * and takes each plain answer as a row of numbers.
 */
@NullMarked
package io.hushgrid.agent.member;

import org.jspecify.annotations.NullMarked;
