package io.hushgrid.agent.device;

/** Any bounded set {@code a * kW <= b}. Power bounds are infinite where none is given. */
public record Polyhedron(String id, double[][] a, double[] b, double[] minKw, double[] maxKw)
    implements Device {}
