import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipFile;
import org.apache.flink.shaded.asm9.org.objectweb.asm.ClassReader;
import org.apache.flink.shaded.asm9.org.objectweb.asm.Handle;
import org.apache.flink.shaded.asm9.org.objectweb.asm.Opcodes;
import org.apache.flink.shaded.asm9.org.objectweb.asm.Type;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.AbstractInsnNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.ClassNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.FieldInsnNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.LdcInsnNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.MethodInsnNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.MethodNode;
import org.apache.flink.shaded.asm9.org.objectweb.asm.tree.TypeInsnNode;

/**
 * {@code Linkage <jar>...} prints how the jars' classes meet the rest of the class path, a fact on each line: what they
 * use that is not there ("lacks"), abstract methods that they leave ("leaves"), and methods that they override.
 */
public final class Linkage {
  private static final Map<String, Optional<ClassNode>> CLASSES = new HashMap<>();
  private static final Set<String> FACTS = new TreeSet<>();

  public static void main(String[] jars) throws IOException {
    for (String jar : jars) {
      try (ZipFile zip = new ZipFile(jar)) {
        zip.stream().map(Object::toString).filter(name -> name.endsWith(".class"))
            .forEach(name -> check(find(name.replace(".class", "")).orElseThrow()));
      }
    }
    FACTS.forEach(System.out::println);
  }

  private static Optional<ClassNode> find(String name) {
    return CLASSES.computeIfAbsent(name, key -> {
      try (InputStream bytes = ClassLoader.getSystemResourceAsStream(name + ".class")) {
        if (bytes == null) {
          return Optional.empty();
        }
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(node, ClassReader.SKIP_DEBUG);
        return Optional.of(node);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    });
  }

  /** The class, and all that it extends or implements. */
  private static Set<String> family(String name) {
    Set<String> all = new LinkedHashSet<>(List.of(name));
    find(name).ifPresent(node -> {
      Optional.ofNullable(node.superName).ifPresent(parent -> all.addAll(family(parent)));
      node.interfaces.forEach(parent -> all.addAll(family(parent)));
    });
    return all;
  }

  private static void check(ClassNode own) {
    Set<String> implemented = new TreeSet<>();
    Set<String> required = new TreeSet<>();
    for (String name : family(own.name)) {
      if (has(own, name)) {
        for (MethodNode method : find(name).get().methods) {
          ((method.access & Opcodes.ACC_ABSTRACT) == 0 ? implemented : required).add(method.name + method.desc);
          if (!name.equals(own.name) && !method.name.startsWith("<") && !method.name.contains("$")
              && declares(own, method.name, method.desc)) {
            FACTS.add(own.name + " overrides " + method.name + method.desc);
          }
        }
      }
    }
    if ((own.access & Opcodes.ACC_ABSTRACT) == 0) {
      required.removeAll(implemented);
      required.forEach(method -> FACTS.add(own.name + " leaves " + method));
    }
    own.fields.forEach(field -> type(own, Type.getType(field.desc)));
    for (MethodNode method : own.methods) {
      type(own, Type.getType(method.desc));
      method.tryCatchBlocks.stream().filter(block -> block.type != null).forEach(block -> has(own, block.type));
      method.instructions.forEach(instruction -> check(own, instruction));
    }
  }

  private static void check(ClassNode own, AbstractInsnNode step) {
    if (step instanceof MethodInsnNode) {
      MethodInsnNode call = (MethodInsnNode) step;
      member(own, call.owner, call.name, call.desc);
      find(call.owner).filter(owner -> call.itf == ((owner.access & Opcodes.ACC_INTERFACE) == 0))
          .ifPresent(owner -> FACTS.add(own.name + " lacks " + owner.name + (call.itf ? " as an interface" : " as a class")));
    } else if (step instanceof FieldInsnNode) {
      member(own, ((FieldInsnNode) step).owner, ((FieldInsnNode) step).name, ((FieldInsnNode) step).desc);
    } else if (step instanceof TypeInsnNode) {
      type(own, Type.getObjectType(((TypeInsnNode) step).desc));
    } else if (step instanceof LdcInsnNode && ((LdcInsnNode) step).cst instanceof Type) {
      type(own, (Type) ((LdcInsnNode) step).cst);
    } else if (step instanceof InvokeDynamicInsnNode) {
      type(own, Type.getType(((InvokeDynamicInsnNode) step).desc));
      for (Object argument : ((InvokeDynamicInsnNode) step).bsmArgs) {
        if (argument instanceof Handle) {
          member(own, ((Handle) argument).getOwner(), ((Handle) argument).getName(), ((Handle) argument).getDesc());
        }
      }
    }
  }

  private static void type(ClassNode own, Type type) {
    if (type.getSort() == Type.METHOD) {
      List<Type> parts = new ArrayList<>(List.of(type.getArgumentTypes()));
      parts.add(type.getReturnType());
      parts.forEach(part -> type(own, part));
    } else if (type.getSort() == Type.ARRAY) {
      type(own, type.getElementType());
    } else if (type.getSort() == Type.OBJECT) {
      has(own, type.getInternalName());
    }
  }

  private static boolean has(ClassNode own, String name) {
    if (find(name).isEmpty()) {
      FACTS.add(own.name + " lacks " + name);
    }
    return find(name).isPresent();
  }

  private static void member(ClassNode own, String owner, String name, String descriptor) {
    if (owner.startsWith("[") || owner.startsWith("java/") || !has(own, owner)) {
      return;
    }
    Set<String> holders = "<init>".equals(name) ? Set.of(owner) : family(owner);
    // A class whose parent is missing may have anything.
    if (holders.stream().noneMatch(holder -> find(holder).map(node -> declares(node, name, descriptor)).orElse(true))) {
      FACTS.add(own.name + " lacks " + owner + "." + name + descriptor);
    }
  }

  private static boolean declares(ClassNode node, String name, String descriptor) {
    return node.methods.stream().anyMatch(method -> method.name.equals(name) && method.desc.equals(descriptor))
        || node.fields.stream().anyMatch(field -> field.name.equals(name) && field.desc.equals(descriptor));
  }
}
