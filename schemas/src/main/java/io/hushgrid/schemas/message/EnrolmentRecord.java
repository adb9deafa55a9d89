package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A record of the enrolments topic, signed by an agent.
 *
 * @param runId The run that this record belongs to.
 * @param announcement The digest of the run's announcement.
 * @param certificate The certificate of the signer's block.
 * @param event Its run key, or its refusal.
 * @param group The group of the signer's block.
 */
public record EnrolmentRecord(
    String runId, Bytes announcement, Certificate certificate, EnrolmentEvent event, int group)
    implements Message {}
