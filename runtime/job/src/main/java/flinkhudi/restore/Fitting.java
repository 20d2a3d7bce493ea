package flinkhudi.restore;

import flinkhudi.Errors;
import flinkhudi.Gaps;
import flinkhudi.Internals;
import flinkhudi.Json;
import flinkhudi.plan.Comparison;
import flinkhudi.plan.Comparison.Fate;
import flinkhudi.plan.Comparison.Outcome;
import flinkhudi.plan.Operator;
import flinkhudi.state.SavedOperators;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.checkpoint.MasterTriggerRestoreHook;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.util.SerializedValue;
import org.slf4j.LoggerFactory;

/**
 * Fits a streaming job's graph to the state that it will restore, or refuses that state. State with no {@link Register}
 * is from release 0.1.0 or from another tool, and goes by Flink's own IDs.
 */
public final class Fitting {
  private final JsonNode job;
  private final StreamGraph graph;
  /** Null for a job that starts empty, or whose state cannot be read. */
  private final SavedOperators saved;
  private final Register register = new Register();
  private final OperatorIds ids;
  private final Map<Operator, Map<String, StreamNode>> parts = new HashMap<>();
  private final List<String> faults = new ArrayList<>();
  private final List<OperatorState> leftBehind = new ArrayList<>();
  private final StoredRegister stored;

  public Fitting(JsonNode job, List<Operator> operators, StreamGraph graph, StoredRegister stored) {
    this.job = job;
    this.graph = graph;
    this.stored = stored;
    saved = stored.saved;
    register.flink = EnvironmentInformation.getVersion();
    register.sql = Gaps.hash(Json.texts(job, "inserts"), Json.texts(job, "statements").stream()
        .map(text -> text.replaceFirst("(?s)^(CREATE TABLE .*?)\\sWITH \\(.*", "$1")).collect(Collectors.toList()));
    register.dropped = drop().isEmpty() ? null : Gaps.hash(job.path("state").path("fingerprint"), drop());
    register.operators = operators;
    ids = new OperatorIds(graph);
    operators.forEach(operator -> parts.put(operator, Parts.of(operator, graph)));
    try {
      if (changesMajor()) {
        return;
      } else if (stored.fault != null) {
        faults.add("it cannot be read: " + stored.fault);
      } else if (stored.register != null) {
        fit(stored.register);
      } else if (saved != null) {
        fitByPlace();
      }
    } catch (IOException e) {
      faults.add("it cannot be read: " + Errors.describe(e));
    }
  }

  /** Flink 2 would fail on some state of Flink 1, and take other state for empty. */
  private boolean changesMajor() {
    return saved != null && saved.isOfFlink1 && !register.flink.startsWith("1.");
  }

  private void registerParts() {
    parts.forEach((operator, nodes) ->
        nodes.forEach((role, node) -> operator.parts.put(role, ids.of(node).toString())));
  }

  private List<String> drop() {
    return Json.textsOrNone(job.path("state"), "drop");
  }

  private void fitByPlace() throws IOException {
    if (!drop().isEmpty()) {
      faults.add("it has no names for restore.drop to find. Deploy the job once unedited, so that it saves them");
    }
    for (Operator operator : register.operators) {
      for (StreamNode node : parts.get(operator).values()) {
        StoredRows.fit(operator, null, node, saved.of(ids.of(node)));
      }
    }
    Set<OperatorID> used = Set.copyOf(ids.all());
    boolean takesAll =
        saved.all().stream().filter(Fitting::holdsAny).map(OperatorState::getOperatorID).allMatch(used::contains);
    // In a checkpoint of the HA data, Flink refuses even an empty entry that no node takes.
    saved.all().stream().filter(state -> !holdsAny(state) && !used.contains(state.getOperatorID()))
        .forEach(leftBehind::add);
    if (takesAll && faults.isEmpty()) {
      registerParts();
      stored.write(register);
    }
  }

  private void fit(Register old) throws IOException {
    List<String> drop = register.dropped == null || register.dropped.equals(old.dropped) ? List.of() : drop();
    drop.stream().filter(name -> register.operators.stream().noneMatch(operator -> operator.names.contains(name)))
        .filter(name -> old.operators.stream().noneMatch(operator -> operator.name.equals(name)))
        .forEach(name -> faults.add("restore.drop names " + name + ", and the job has only "
            + register.operators.stream().map(operator -> operator.name).collect(Collectors.joining(", "))));
    boolean byName =
        old.sql.equals(register.sql) && !(old.flink.equals(register.flink) && old.format == Register.FORMAT);
    List<Outcome> outcomes = new Comparison(old.operators, register.operators,
        operator -> drop.stream().anyMatch(operator.names::contains), byName).outcomes;
    boolean same = outcomes.stream().allMatch(outcome -> outcome.fate == Fate.KEPT);
    for (Outcome outcome : outcomes) {
      LoggerFactory.getLogger(Fitting.class).info("The state of {} is {}. {}", outcome.name(), outcome.fate,
          outcome.reason);
      if (outcome.fate == Fate.KEPT) {
        inherit(outcome, same);
      } else if (outcome.fate == Fate.INCOMPATIBLE && !mayLoseState()) {
        faults.add(outcome.name() + ": " + outcome.reason);
      }
    }
    leaveTheRest(old, same);
  }

  /** @param same Whether every operator keeps its state. */
  private void leaveTheRest(Register old, boolean same) {
    Set<OperatorID> registered = old.operators.stream().flatMap(operator -> operator.parts.values().stream())
        .map(OperatorIds::parse).collect(Collectors.toSet());
    // Even a node with no state has an entry, whose max parallelism may not suit it once the operators have changed.
    ids.settle(id -> saved.of(id) != null && (!same || registered.contains(id)));
    Set<OperatorID> used = new HashSet<>(ids.all());
    saved.all().stream().filter(state -> !used.contains(state.getOperatorID())).forEach(leftBehind::add);
    if (!mayLoseState()) {
      leftBehind.stream().filter(state -> holdsAny(state) && !registered.contains(state.getOperatorID()))
          .forEach(state -> faults.add("no operator takes the state of " + state.getOperatorID()));
    }
  }

  private void inherit(Outcome outcome, boolean same) throws IOException {
    Map<String, String> left = new HashMap<>(outcome.old.parts);
    for (Map.Entry<String, StreamNode> part : parts.get(outcome.now).entrySet()) {
      // Another release of a connector may give a node another name, and the same uid.
      String own = ids.of(part.getValue()).toString();
      boolean byUid = part.getValue().getTransformationUID() != null && left.values().remove(own);
      String id = byUid ? own : left.remove(part.getKey());
      OperatorState state = id == null ? null : saved.of(OperatorIds.parse(id));
      if (state != null && (same || holdsAny(state))) {
        ids.inherit(part.getValue(), state.getOperatorID());
        StoredRows.fit(outcome.now, outcome.compared ? outcome.old : null, part.getValue(), state);
      }
    }
    left.forEach((role, id) -> {
      if (holdsAny(saved.of(OperatorIds.parse(id))) && !mayLoseState()) {
        faults.add(outcome.name() + ": its connector no longer has the step " + role);
      }
    });
  }

  private boolean mayLoseState() {
    return graph.getSavepointRestoreSettings().allowNonRestoredState();
  }

  private static boolean holdsAny(OperatorState state) {
    return state != null && (isFinished(state) || state.getCoordinatorState() != null
        || state.getStates().stream().anyMatch(OperatorSubtaskState::hasState));
  }

  /** As for a source that has read all of a bounded table. */
  private static boolean isFinished(OperatorState state) {
    return state.isFullyFinished() || state.getStates().stream().anyMatch(OperatorSubtaskState::isFinished);
  }

  /** Lets Flink restore a savepoint without the state that the comparison has left behind. */
  public void addTo(Configuration settings) {
    if (leftBehind.stream().anyMatch(Fitting::holdsAny)) {
      settings.setString("execution.savepoint.ignore-unclaimed-state", "true");
      // Flink 1.20 has a new key, which wins where both are set.
      settings.setString("execution.state-recovery.ignore-unclaimed-state", "true");
    }
  }

  public JobGraph jobGraph(ClassLoader loader, JobID id) throws ReflectiveOperationException {
    JobGraph first = ids.jobGraph(loader, id);
    List<OperatorState> misfits = saved == null ? List.of() : emptyMisfits(first);
    misfits.forEach(state -> ids.giveUp(state.getOperatorID(), other -> saved.of(other) != null));
    leftBehind.addAll(misfits);
    registerParts();
    JobGraph made = misfits.isEmpty() ? first : ids.jobGraph(loader, id);
    String given = made.getSavepointRestoreSettings().getRestorePath();
    // Flink refuses a vertex whose operators have finished only in part.
    leftBehind.stream().filter(state -> !isFinished(state))
        .forEach(state -> OperatorIds.passOver(made, state, saved.folder.equals(given)));
    return made;
  }

  /**
   * The entries that hold nothing, and that Flink would still refuse for their max parallelism. A step that runs only
   * once has 1, but at a parallelism of 1 it is chained to the step before it, and has that one's.
   */
  private List<OperatorState> emptyMisfits(JobGraph made) {
    List<OperatorState> misfits = new ArrayList<>();
    for (JobVertex vertex : made.getVertices()) {
      int most = vertex.getMaxParallelism();
      vertex.getOperatorIDs().stream().map(pair -> saved.of(pair.getGeneratedOperatorID()))
          .filter(state -> state != null && !holdsAny(state))
          .filter(state -> (state.getMaxParallelism() == 1) != (most == 1)).forEach(misfits::add);
    }
    return misfits;
  }

  /** Has the job save its register, or fail before it restores if the state does not fit. */
  public void addHook(JobGraph made) throws IOException {
    String line = "restore: { for: \"" + job.path("state").path("fingerprint").asText("<fingerprint>") + "\", from: ";
    String ifUnexpected = "Flink is about to restore state that the job was not fitted to" + (saved == null
        ? ", since the runner could not read it. Undo the last edit, or start the job again once its state can be read."
        : ". To go on from the newest state, add this to the FlinkSqlJob: " + line + "{ savepoint: \"" + saved.folder
            + "\" } },");
    String refusal = faults.isEmpty() ? null : "The job cannot restore " + saved.folder + ", which stays as it is. "
        + String.join("; ", faults) + ". Undo the edit. Or empty the state of the operators that are named here, with: "
        + line + "\"last-savepoint\", drop: [\"<operator>\"] },";
    if (changesMajor()) {
      refusal = "Flink " + register.flink + " cannot restore " + saved.folder + ", which Flink 1 has saved, and which"
          + " stays as it is. Go back to that Flink, or reset the job with: " + line + "\"committed-offsets\" },";
    }
    MasterTriggerRestoreHook.Factory[] hooks =
        {new RegisterHook(register.toJson(), stored.inState, ifUnexpected, refusal)};
    Internals.set(made.getCheckpointingSettings(), "masterHooks", new SerializedValue<>(hooks));
  }
}
