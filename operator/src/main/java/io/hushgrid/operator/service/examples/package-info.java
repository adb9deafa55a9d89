/**
 * Grid documents to try the service with. They are dated when asked for, since agents refuse a
 * horizon far from their own clock.
 */
@NullMarked
package io.hushgrid.operator.service.examples;

import org.jspecify.annotations.NullMarked;
