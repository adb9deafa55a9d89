/**
 * Who may call a service: static or OIDC bearer tokens, or anyone on this machine in local mode. An
 * endpoint names its roles from {@link io.hushgrid.service.access.Roles}; one that names none is
 * closed.
 */
@NullMarked
package io.hushgrid.service.access;

import org.jspecify.annotations.NullMarked;
