package io.hushgrid.schemas.message;

/**
 * The link to a wider grid. Each series has one value per period.
 *
 * @param importPricePerKwh What a kWh bought costs; of either sign.
 * @param importLimitKw The most that may be bought; infinite where there is no limit.
 * @param exportPricePerKwh What a kWh sold earns; of either sign.
 * @param exportLimitKw The most that may be sold.
 * @param peakPricePerKw The price of the highest import in the horizon.
 * @param quadraticCost The cost per hour of the squared import in kW.
 */
public record Connection(
    double[] importPricePerKwh,
    double[] importLimitKw,
    double[] exportPricePerKwh,
    double[] exportLimitKw,
    double peakPricePerKw,
    double quadraticCost) {}
