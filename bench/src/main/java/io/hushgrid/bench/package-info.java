/**
 * The measurements in the docs, and the rivals that they are measured against. Nothing here is
 * private: the centralised model and the plain run see every device, which is why no other package
 * may use them.
 */
@NullMarked
package io.hushgrid.bench;

import org.jspecify.annotations.NullMarked;
