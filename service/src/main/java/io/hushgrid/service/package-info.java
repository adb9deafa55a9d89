/**
 * The shell that the three services share: their settings, the thread that drives a role, health,
 * metrics and logs. It decides nothing about the protocol.
 */
@NullMarked
package io.hushgrid.service;

import org.jspecify.annotations.NullMarked;
