/**
 * The shell common to the three services: their settings, the thread that drives a role, health,
 * metrics and logs. It decides nothing about the protocol.
 */
@NullMarked
package io.hushgrid.service;

import org.jspecify.annotations.NullMarked;
