import os
import signal

import pytest

from tests.support import run_command
from tests.web.serving import Client, command_serving, living_processes, wait_until, workers_of


def answers(url):
    with Client(url) as client:
        return client.get("/id/ark:/99999/fk4emma").status_code == 200 and client.ask("ASK {}").text == "true\n"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_second_process_answers_and_nothing_outlives_the_first(store, ending):
    with command_serving(store, "--processes", 2) as client:
        (second,) = workers_of(client)
        client.process.send_signal(signal.SIGSTOP)
        try:
            assert answers(client.url)
        finally:
            client.process.send_signal(signal.SIGCONT)
        family = {second, *(pid for pid, parent in living_processes().items() if parent == second)}
        assert len(family) == 2
        client.process.send_signal(ending)
        client.process.wait()
        wait_until(lambda: family.isdisjoint(living_processes()))


def test_a_process_that_dies_is_replaced(store):
    with command_serving(store, "--processes", 2) as client:
        (second,) = workers_of(client)
        os.kill(second, signal.SIGKILL)
        assert "another is started [worker-died]" in client.process.stderr.readline()
        (third,) = wait_until(lambda: workers_of(client) - {second})
    assert third not in living_processes()


def test_the_number_is_checked(store):
    assert "from 1 to" in run_command("serve", "--store", store, "--processes", 0, status=2).stderr
