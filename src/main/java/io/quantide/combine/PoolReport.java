package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.model.FittedModel;
import io.quantide.model.Member;
import io.quantide.model.Residuals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a pool tells of itself besides its forecasts. */
final class PoolReport {
  private PoolReport() {}

  static String name(Roster roster, Guests guests, int seat) {
    return seat < roster.size() ? roster.name(seat) : guests.name(seat - roster.size());
  }

  /** Every member that suits the series, and every outside source with a vote. */
  static List<Member> members(Roster roster, Guests guests, Outlook outlook, Anchors anchors) {
    double[] weights = new double[roster.size() + guests.size()];
    boolean[] voting = new boolean[weights.length];
    for (int a = 0; a < anchors.size(); a++) {
      Vote[] votes = outlook.votes(anchors.step(a));
      double[] shares = outlook.weights(anchors.step(a));
      for (int v = 0; v < votes.length; v++) {
        weights[votes[v].seat()] += shares[v] / anchors.size();
        voting[votes[v].seat()] = true;
      }
    }
    List<Member> members = new ArrayList<>();
    for (int k = 0; k < roster.size(); k++) {
      FittedModel member = roster.member(k);
      if (member != null) {
        String reason = voting[k] ? null : "its forecast is not finite, or far beyond the data";
        members.add(new Member(roster.name(k), member.form(), weights[k], reason));
      } else if (roster.prior(k) > 0) {
        members.add(new Member(roster.name(k), "", 0, roster.reason(k)));
      }
    }
    for (int seat = roster.size(); seat < weights.length; seat++) {
      if (voting[seat]) {
        members.add(new Member(name(roster, guests, seat), "external", weights[seat], null));
      }
    }
    return members;
  }

  /** The members' residuals, averaged by their one-step weights. */
  static Residuals residuals(Roster roster, Outlook outlook) {
    Vote[] votes = outlook.votes(1);
    double[][] response = new double[votes.length][0];
    double[][] standardized = new double[votes.length][0];
    for (int v = 0; v < votes.length; v++) {
      FittedModel member = votes[v].seat() < roster.size() ? roster.member(votes[v].seat()) : null;
      if (member != null) {
        Residuals own = member.residuals();
        response[v] = own.response();
        standardized[v] = own.standardized();
      }
    }
    double[] weights = outlook.weights(1);
    return new Residuals(average(response, weights), average(standardized, weights));
  }

  /** The rows end at the same step. Each step averages those that have a value. */
  private static double[] average(double[][] rows, double[] weights) {
    double[] mean = new double[Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0)];
    for (int age = 1; age <= mean.length; age++) {
      double sum = 0;
      double total = 0;
      for (int v = 0; v < rows.length; v++) {
        if (age <= rows[v].length && !Double.isNaN(rows[v][rows[v].length - age])) {
          sum += weights[v] * rows[v][rows[v].length - age];
          total += weights[v];
        }
      }
      mean[mean.length - age] = total > 0 ? sum / total : Double.NaN;
    }
    return mean;
  }
}
