package io.quantide.engine;

import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.simple.SeasonalNaive;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A series' models in the order of fitting: the baseline among them, the published one last. */
final class Roster {
  private final List<Seat> seats = new ArrayList<>();

  Roster(List<NamedModel> models, ModelContext context) {
    List<NamedModel> all = new ArrayList<>(models);
    if (models.stream().noneMatch(model -> model.name().equals(SeriesSettings.BASELINE))) {
      all.add(0, new NamedModel(SeriesSettings.BASELINE, new SeasonalNaive()));
    }
    long setting = context.horizon();
    for (int season : context.seasons()) {
      setting = Fingerprint.mix(setting, season);
    }
    for (NamedModel model : all) {
      String expression = model.model().expression();
      long definition = Fingerprint.mix(setting, Fingerprint.of(model.name() + '=' + expression));
      for (Seat earlier : seats) {
        // A pool changes when a model that it names does.
        if (expression.contains(earlier.named.name())) {
          definition = Fingerprint.mix(definition, earlier.definition);
        }
      }
      seats.add(new Seat(model, definition, context));
    }
  }

  List<Seat> seats() {
    return seats;
  }

  Seat published() {
    return seats.get(seats.size() - 1);
  }

  @Nullable FittedModel fitted(String name) {
    Seat seat = seat(name);
    return seat == null ? null : seat.fitted();
  }

  @Nullable Seat seat(String name) {
    for (Seat seat : seats) {
      if (seat.named.name().equals(name)) {
        return seat;
      }
    }
    return null;
  }

  boolean isWaiting() {
    for (Seat seat : seats) {
      if (seat.fitted() == null) {
        return true;
      }
    }
    return false;
  }

  void write(StateWriter out) {
    out.writeInt(seats.size());
    for (Seat seat : seats) {
      out.startSection();
      out.writeLong(seat.definition);
      int lengthAt = out.size();
      out.writeInt(0);
      seat.write(out);
      out.patchInt(lengthAt, out.size() - lengthAt - Integer.BYTES);
    }
  }

  /** Restores the models whose definitions are unchanged, and tells whether that is all of them. */
  boolean read(StateReader in) {
    int restored = 0;
    for (int count = in.readInt(); count > 0; count--) {
      long definition = in.readLong();
      int length = in.readInt();
      int end = in.position() + length;
      for (Seat seat : seats) {
        if (seat.definition == definition) {
          seat.read(in);
          restored++;
          break;
        }
      }
      in.seek(end);
    }
    return restored == seats.size();
  }
}
