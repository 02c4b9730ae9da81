package io.quantide.streams;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;

/** Deployments depend on these names: renaming a store or a topic would orphan its data. */
class TopologyShapeTest {
  private static final Settings PLAIN = Settings.defaults();
  private static final Settings WITH_HIERARCHY = Settings.of(Map.of("hierarchy", "sales/{store}"));

  @Test
  void theManualDrawsTheTopologyAsItIs() throws IOException {
    List<String> plain = edges(PLAIN);
    List<String> added = edges(WITH_HIERARCHY);
    assertThat(added).containsAll(plain);
    added.removeAll(plain);
    assertThat(Files.readString(Path.of("topology-docs", "topology.md")))
        .contains(diagram(plain))
        .contains(diagram(added));
  }

  @Test
  void theNamesThatHoldDataArePinned() {
    assertThat(QuantideTopology.properties(PLAIN))
        .containsEntry("application.id", "quantide")
        .containsEntry("processing.guarantee", "exactly_once_v2");
    assertThat(Topics.of(WITH_HIERARCHY).definitions())
        .extracting(topic -> topic.name().replaceFirst("^quantide\\.", "*"))
        .containsExactlyInAnyOrder(
            "*observations",
            "*external-forecasts",
            "*forecasts",
            "*scores",
            "*reconciled",
            "*alerts",
            "*rejects",
            "*aggregates");
    assertThat(edges(WITH_HIERARCHY))
        .contains(
            "t_by-series-repartition([by-series-repartition]) --> by-series-repartition-source",
            "t_by-hierarchy-repartition([by-hierarchy-repartition]) --> by-hierarchy-repartition-source",
            "step -.- s_series[(series)]",
            "report -.- s_hierarchy-leaves[(hierarchy-leaves)]",
            "reconcile -.- s_hierarchies[(hierarchies)]")
        .noneMatch(edge -> edge.contains("KSTREAM"));
  }

  @Test
  void theSeriesKeepTheirTaskWhenAHierarchyIsDeclared() {
    for (Settings settings : List.of(PLAIN, WITH_HIERARCHY)) {
      assertThat(describe(settings).subtopologies())
          .filteredOn(part -> part.nodes().stream().anyMatch(node -> node.name().equals("step")))
          .extracting(TopologyDescription.Subtopology::id)
          .containsExactly(1);
    }
  }

  @Test
  void replicationIsTheClustersUnlessSet() {
    assertThat(QuantideTopology.properties(PLAIN)).doesNotContainKey("replication.factor");
    assertThat(Topics.of(PLAIN).definitions())
        .extracting(NewTopic::replicationFactor)
        .containsOnly((short) -1);

    Settings three = Settings.of(Map.of("kafka.replication.factor", 3));
    assertThat(QuantideTopology.properties(three)).containsEntry("replication.factor", "3");
    assertThat(Topics.of(three).definitions())
        .extracting(NewTopic::replicationFactor)
        .containsOnly((short) 3);
  }

  private static String diagram(List<String> edges) {
    return "```mermaid\nflowchart TD\n  " + String.join("\n  ", edges) + "\n```";
  }

  private static List<String> edges(Settings settings) {
    List<String> edges = new ArrayList<>();
    for (TopologyDescription.Subtopology part : describe(settings).subtopologies()) {
      part.nodes().forEach(node -> addEdges(node, edges));
    }
    return edges;
  }

  private static void addEdges(TopologyDescription.Node node, List<String> edges) {
    if (node instanceof TopologyDescription.Source source) {
      new TreeSet<>(source.topicSet())
          .forEach(name -> edges.add(topic(name) + " --> " + node.name()));
    } else if (node instanceof TopologyDescription.Sink sink) {
      edges.add(node.name() + " --> " + topic(sink.topic()));
    } else if (node instanceof TopologyDescription.Processor processor) {
      processor
          .stores()
          .forEach(name -> edges.add(node.name() + " -.- s_" + name + "[(" + name + ")]"));
    }
    node.successors().stream()
        .sorted(comparing(TopologyDescription.Node::name))
        .forEach(next -> edges.add(node.name() + " --> " + next.name()));
  }

  private static String topic(String name) {
    return "t_" + name + "([" + name + "])";
  }

  private static TopologyDescription describe(Settings settings) {
    StreamsBuilder builder = new StreamsBuilder();
    QuantideTopology.addTo(builder, settings);
    return builder.build().describe();
  }
}
