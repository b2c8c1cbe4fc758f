from stepsolver.cli import main

main()
