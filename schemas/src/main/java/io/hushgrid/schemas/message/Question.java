package io.hushgrid.schemas.message;

/** What a query asks of every member. */
public sealed interface Question
    permits Survey,
        ExtremePoints,
        FarthestPoints,
        Projection,
        SubsetTotal,
        SupportValue,
        Confirmation {}
