package io.quantide.config;

import io.quantide.model.Model;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The arguments of one model. Whatever its family does not ask for is refused. */
final class Arguments {
  private final Term term;
  private final Function<Term, Model> inner;
  private final Function<Term, Model> member;
  private final Set<String> offered = new LinkedHashSet<>();
  private boolean positionalRead;

  Arguments(Term term, Function<Term, Model> inner, Function<Term, Model> member) {
    this.term = term;
    this.inner = inner;
    this.member = member;
  }

  /** The positional arguments, which must lie within one pair of brackets. */
  List<Term> positional() {
    if (term.groups().size() > 1) {
      throw refusal("takes one pair of brackets");
    }
    positionalRead = true;
    return term.isBare() ? List.of() : term.groups().get(0);
  }

  /** The positional arguments as words: none, or three in each of at most so many brackets. */
  List<String> triples(int most, String example) {
    positionalRead = true;
    List<Term> all = term.groups().stream().flatMap(List::stream).toList();
    boolean shaped =
        term.groups().size() <= most && term.groups().stream().allMatch(group -> group.size() == 3);
    if (!all.isEmpty() && !(shaped && all.stream().allMatch(Term::isBare))) {
      throw refusal("is written as " + example);
    }
    return all.stream().map(Term::word).toList();
  }

  /** The one model that this one wraps: a copy of its own, as it sees transformed values. */
  Model only() {
    if (positional().size() != 1) {
      throw refusal("wraps one model, as in " + term.word() + "(ets)");
    }
    return inner.apply(positional().get(0));
  }

  /** The members of a pool, which share the models that they name. */
  List<Model> members() {
    return positional().stream().map(member).toList();
  }

  <T> Optional<T> option(String name, Function<String, T> parser) {
    offered.add(name);
    try {
      return Optional.ofNullable(term.options().get(name)).map(parser);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + "=: " + e.getMessage(), e);
    }
  }

  void checkAllUsed() {
    if (!positionalRead && term.groups().stream().anyMatch(group -> !group.isEmpty())) {
      throw refusal("takes no arguments");
    }
    for (String name : term.options().keySet()) {
      if (!offered.contains(name)) {
        String known = offered.isEmpty() ? "none" : String.join(", ", offered);
        throw refusal("has no option '" + name + "'; it has " + known);
      }
    }
  }

  IllegalArgumentException refusal(String problem) {
    return new IllegalArgumentException(term.word() + " " + problem);
  }
}
