import argparse
import json

from benchmarks import matching, scale


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Measure Rynek.")
    parser.add_argument("--quick", action="store_true", help="fewer repeats and smaller books")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    figures = matching.measure(arguments.quick) | scale.measure(arguments.quick)
    if arguments.json:
        print(json.dumps(figures))
    else:
        for name, figure in figures.items():
            print(f"{name:<45}{figure:>12,}")


if __name__ == "__main__":
    main()
