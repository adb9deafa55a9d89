/**
 * The operator as a Quarkus application: its settings, its threads and its metrics around the plain
 * {@link io.hushgrid.operator.service.queue.RunQueue}.
 */
@NullMarked
package io.hushgrid.operator.service;

import org.jspecify.annotations.NullMarked;
