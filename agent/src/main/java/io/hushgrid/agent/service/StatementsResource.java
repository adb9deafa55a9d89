package io.hushgrid.agent.service;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.agent.billing.HomeAccounts;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.CsvOutput;
import io.hushgrid.service.access.Roles;
import io.hushgrid.service.problem.Problem;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** What the households that have a tariff have paid, and are owed. */
@Path("/api")
public class StatementsResource {
  private static final int PAGE = 1000;
  static final String SPAN =
      "For the days from `from` and before `until`, both dates such as 2026-01-31; by default all that are kept.";

  private final Callers callers;
  private final HostedAgents hosted;
  private final HomeAccounts accounts;
  private final CarriedDevices carried;
  private final ObjectMapper json;

  /** One household's line. */
  public record StatementLine(String agent, double bill, double costAlone, double compensation) {}

  private interface LineSink {
    void take(String agent, Statement own) throws IOException;
  }

  private record Days(LocalDate from, LocalDate until) {}

  StatementsResource(
      Callers callers,
      HostedAgents hosted,
      HomeAccounts accounts,
      CarriedDevices carried,
      ObjectMapper json) {
    this.callers = callers;
    this.hosted = hosted;
    this.accounts = accounts;
    this.carried = carried;
    this.json = json;
  }

  @GET
  @Path("statements")
  @Produces(MediaType.APPLICATION_JSON)
  @RolesAllowed(Roles.READ)
  @Operation(
      summary = "Gives every household's bill, cost alone and compensation",
      description = SPAN)
  public StreamingOutput table(
      @QueryParam("from") @Nullable String from, @QueryParam("until") @Nullable String until) {
    Days days = days(from, until);
    return stream -> {
      try (JsonGenerator out = json.createGenerator(stream)) {
        out.writeStartArray();
        each(days, (agent, own) -> out.writeObject(line(agent, own)));
        out.writeEndArray();
      }
    };
  }

  @GET
  @Path("statements.csv")
  @RolesAllowed(Roles.READ)
  @Operation(summary = "Gives the same as CSV", description = SPAN)
  public Response csv(
      @QueryParam("from") @Nullable String from, @QueryParam("until") @Nullable String until) {
    Days days = days(from, until);
    StreamingOutput rows =
        stream -> {
          try (CsvOutput csv =
              CsvOutput.open(
                  new OutputStreamWriter(stream, StandardCharsets.UTF_8),
                  Statement.COLUMNS.toArray(String[]::new))) {
            each(days, (agent, own) -> csv.row(own.row(agent)));
          }
        };
    return Response.ok(rows, "text/csv; charset=utf-8").build();
  }

  StatementLine own(String id, @Nullable String from, @Nullable String until) {
    callers.admit(id);
    return line(
        id,
        statementOf(id, days(from, until))
            .orElseThrow(
                () ->
                    Problem.of(404, "This agent has followed no plan with a tariff.").exception()));
  }

  private static StatementLine line(String agent, Statement own) {
    return new StatementLine(agent, own.bill(), own.costAlone(), own.compensation());
  }

  private Optional<Statement> statementOf(String id, Days days) {
    return carried.exclusively(() -> accounts.statementOf(id, days.from, days.until));
  }

  private void each(Days days, LineSink sink) throws IOException {
    for (List<String> ids = hosted.after("", null, PAGE);
        !ids.isEmpty();
        ids = hosted.after(ids.get(ids.size() - 1), null, PAGE)) {
      for (String id : ids) {
        Optional<Statement> own = statementOf(id, days);
        if (own.isPresent()) {
          sink.take(id, own.get());
        }
      }
    }
  }

  private static Days days(@Nullable String from, @Nullable String until) {
    try {
      Days days =
          new Days(
              from == null ? LocalDate.MIN : LocalDate.parse(from),
              until == null ? LocalDate.MAX : LocalDate.parse(until));
      if (!days.from.isBefore(days.until)) {
        throw new BadInputException(
            "until is the first day that does not count, so give one after from");
      }
      return days;
    } catch (DateTimeParseException e) {
      throw new BadInputException("from and until are dates such as 2026-01-31", e);
    }
  }
}
