package dabc.core.internal.osgi;

import dabc.core.internal.config.SettingsStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;

/** Keeps settings in Config Admin. */
final class ConfigAdminStore implements SettingsStore {
    /** Config Admin ignores case and setups do not, so a key that differs from another only in case gets this mark. */
    private static final String TWIN_MARK = "'";

    private final ConfigurationAdmin admin;

    ConfigAdminStore(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    @Override
    public Map<String, String> read(String pid) {
        Dictionary<String, Object> properties = configuration(pid).getProperties();
        Map<String, String> settings = new HashMap<>();
        if (properties != null) {
            for (String key : Collections.list(properties.keys())) {
                if (!key.startsWith("service.")) {
                    int mark = key.indexOf(TWIN_MARK, key.lastIndexOf('/') + 1);
                    settings.put(
                            mark < 0 ? key : key.substring(0, mark),
                            properties.get(key).toString());
                }
            }
        }
        return settings;
    }

    @Override
    public void write(String pid, Map<String, String> settings) {
        Map<String, Object> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        new TreeMap<>(settings).forEach((key, text) -> {
            String free = key;
            while (properties.putIfAbsent(free, text) != null) {
                free += TWIN_MARK;
            }
        });
        try {
            configuration(pid).update(FrameworkUtil.asDictionary(properties));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void delete(String pid) {
        try {
            configuration(pid).delete();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private org.osgi.service.cm.Configuration configuration(String pid) {
        try {
            return admin.getConfiguration(pid, "?");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
