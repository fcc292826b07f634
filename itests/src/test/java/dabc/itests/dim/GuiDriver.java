package dabc.itests.dim;

import java.awt.Component;
import java.awt.Container;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.event.ActionEvent;
import java.awt.event.ActionListener;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.JButton;
import javax.swing.JTable;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import javax.swing.table.TableModel;

/** Runs the 2009 GUI in this process, and works its widgets by lines of {@code NUMBER VERB ARGUMENT...}. */
public final class GuiDriver {
    /** The panel's other buttons run ssh, and scripts that kill by name. */
    private static final Set<String> HARMLESS = Set.of("dabcConfig", "dabcStart", "dabcStop", "dabcHalt");

    private static final int NAME = 3;
    private static final int CURRENT = 5;
    private static final int NEW_VALUE = 6;

    private GuiDriver() {}

    public static void main(String[] arguments) throws Exception {
        Class.forName("xgui.xGui").getMethod("main", String[].class).invoke(null, (Object) arguments);
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] words = line.split(" ", -1);
            Callable<Object> step = () -> act(words);
            FutureTask<Object> task = new FutureTask<>(step);
            SwingUtilities.invokeLater(task);
            Object answer;
            try {
                answer = task.get();
            } catch (ExecutionException e) {
                answer = "failed: " + e.getCause();
            }
            System.out.println("\nanswer " + words[0] + " " + answer + " end");
        }
    }

    private static Object act(String[] words) throws Exception {
        Frame desktop = Stream.of(Frame.getFrames())
                .filter(frame -> frame.getClass().getName().equals("xgui.xDesktop"))
                .findFirst()
                .orElseThrow();
        Container panel = (Container) field(desktop, "dabcpan");
        switch (words[1]) {
            case "menu" -> ((ActionListener) desktop).actionPerformed(new ActionEvent(desktop, 0, words[2]));
            case "type" -> {
                JTextField text = (JTextField) field(panel, words[2]);
                text.setText(words[3]);
                text.postActionEvent();
            }
            case "press" ->
                below(panel, JButton.class)
                        .filter(button -> HARMLESS.contains(words[2])
                                && button.getActionCommand().equals(words[2]))
                        .findFirst()
                        .orElseThrow()
                        .doClick();
            case "busy" -> {
                return field(panel, "threadRunning");
            }
            case "count" -> {
                return ((List<?>) field(field(desktop, words[2]), "list")).size();
            }
            case "read" -> {
                return table(desktop).getValueAt(row(table(desktop), words[2]), CURRENT);
            }
            case "set" -> table(desktop).setValueAt(words[3], row(table(desktop), words[2]), NEW_VALUE);
            case "shot" ->
                ImageIO.write(
                        new Robot()
                                .createScreenCapture(new Rectangle(
                                        Toolkit.getDefaultToolkit().getScreenSize())),
                        "png",
                        new File(words[2]));
            default -> throw new IllegalArgumentException(words[1]);
        }
        return "done";
    }

    private static TableModel table(Frame desktop) throws ReflectiveOperationException {
        return below((Container) field(desktop, "parpan"), JTable.class)
                .findFirst()
                .orElseThrow()
                .getModel();
    }

    private static int row(TableModel table, String item) {
        return IntStream.range(0, table.getRowCount())
                .filter(row -> table.getValueAt(row, NAME).toString().equals(item))
                .findFirst()
                .orElseThrow();
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }

    private static <T> Stream<T> below(Component top, Class<T> type) {
        Stream<T> children = top instanceof Container container
                ? Stream.of(container.getComponents()).flatMap(child -> below(child, type))
                : Stream.empty();
        return type.isInstance(top) ? Stream.concat(Stream.of(type.cast(top)), children) : children;
    }
}
