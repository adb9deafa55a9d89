package io.hushgrid.schemas.message;

/**
 * A record of the requests topic, which the operator signs and alone reads. These records are the
 * whole state of its service.
 *
 * @param runId The run that this record is about; empty when it is about none.
 * @param sequence Greater than in every earlier record, so that a copy of one counts for nothing.
 * @param event What happened.
 */
public record RequestRecord(String runId, long sequence, RequestEvent event) {}
