// A server or a client on DIM's public C++ API, the twin of JavaPeers. It ends when its standard input closes.
#include <dic.hxx>
#include <dis.hxx>

#include <cstdio>
#include <cstring>
#include <iostream>
#include <set>
#include <string>
#include <vector>
#include <unistd.h>

// Has padding in memory, which must not reach the wire.
struct Record {
    int count;
    double level;
    short flag;
    char text[6];
};

static char RECORD_FORMAT[] = "I:1;D:1;S:1;C:6";

struct Demo : DimCommandHandler {
    struct Add : DimRpc {
        Add() : DimRpc("DEMO/add", "I:2", "I") {}

        void rpcHandler() {
            int *terms = (int *) getData();
            sum = terms[0] + terms[1];
            setData(sum);
        }

        int sum;
    };

    int number = 42;
    Record record = {1, 2.5, 3, "abc"};
    DimService numberService{"DEMO/number", number};
    DimService recordService{"DEMO/record", RECORD_FORMAT, &record, sizeof record};
    DimCommand setNumber{"DEMO/setNumber", (char *) "I", this};
    DimCommand setRecord{"DEMO/setRecord", RECORD_FORMAT, this};
    DimCommand setExtras{"DEMO/setExtras", (char *) "I", this};
    Add add;
    std::vector<DimService *> extras;

    Demo() {
        numberService.setQuality(7);
        numberService.setTimestamp(1250000000, 250);
    }

    void commandHandler() {
        DimCommand *command = getCommand();
        if (command == &setNumber) {
            number = command->getInt();
            numberService.updateService();
        } else if (command == &setRecord) {
            memcpy(&record, command->getData(), sizeof record);
            recordService.updateService();
        } else {
            resizeExtras(command->getInt());
        }
    }

    void resizeExtras(size_t count) {
        for (; extras.size() > count; extras.pop_back()) {
            delete extras.back();
        }
        while (extras.size() < count) {
            extras.push_back(new DimService(("DEMO/extra" + std::to_string(extras.size())).c_str(), number));
        }
        DimServer::start("DEMO");
    }
};

struct Printer : DimInfoHandler {
    void infoHandler() {
        DimInfo *info = getInfo();
        if (info->getSize() == 1) {
            printf("%s unavailable\n", info->getName());
        } else if (info->getSize() == sizeof(int)) {
            // The milliseconds are valid only after the seconds were asked for.
            int seconds = info->getTimestamp();
            printf("%s %d quality %d at %d.%03d\n", info->getName(), info->getInt(), info->getQuality(),
                   seconds, info->getTimestampMillisecs());
        } else {
            Record *record = (Record *) info->getData();
            printf("%s [%d, %.1f, %d, %s]\n", info->getName(), record->count, record->level, record->flag, record->text);
        }
    }
};

static void browse(DimBrowser &browser, const char *pattern) {
    browser.getServices(pattern);
    std::set<std::string> found;
    char *name, *format;
    while (int kind = browser.getNextService(name, format)) {
        found.insert(std::string(name) + (kind == DimRPC ? "=RPC" : kind == DimCOMMAND ? "=COMMAND" : "=SERVICE"));
    }
    std::string line = "found";
    for (const std::string &item : found) {
        line += " " + item;
    }
    puts(line.c_str());
}

static void listServers(DimBrowser &browser) {
    browser.getServers();
    char *name, *node;
    while (browser.getNextServer(name, node)) {
        printf("server %s\n", name);
    }
}

static void runClient() {
    static Printer printer;
    static char noLink = 0;
    // Never destroyed: in v18 a program hangs after that.
    DimBrowser &browser = *new DimBrowser;
    std::string verb, name;
    int number;
    while (std::cin >> verb >> name >> number) {
        if (verb == "watch") {
            new DimStampedInfo(name.c_str(), (void *) &noLink, 1, &printer);
        } else if (verb == "send") {
            DimClient::sendCommand(name.c_str(), number);
        } else if (verb == "sendRecord") {
            Record record = {number, 8.5, 9, "xyz"};
            DimClient::sendCommand(name.c_str(), &record, sizeof record);
        } else if (verb == "call") {
            static DimRpcInfo rpc(name.c_str(), 30, -1);
            int terms[] = {number, 22};
            rpc.setData(terms, sizeof terms);
            printf("answer %d\n", rpc.getInt());
        } else if (verb == "browse") {
            browse(browser, name.c_str());
        } else if (verb == "servers") {
            listServers(browser);
        }
    }
}

int main(int argc, char **argv) {
    setvbuf(stdout, nullptr, _IOLBF, 0);
    if (argc > 1 && strcmp(argv[1], "server") == 0) {
        new Demo;
        DimServer::start("DEMO");
        std::cin.ignore();
    } else {
        runClient();
    }
    _exit(0);
}
