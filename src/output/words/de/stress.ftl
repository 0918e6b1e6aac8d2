## The answer. Its first sentence is one clause on the base case and one on the others.

stress-base-prompt = Im Basisszenario wird jeder zuteilungsreife Vertrag sofort bedient
stress-base-standby = Im Basisszenario wird jeder zuteilungsreife Vertrag sofort bedient, mit Überbrückungsmitteln von bis
    zu { $amount }
stress-base-queue = Schon im Basisszenario warten zuteilungsreife Verträge bis zu { $delay }{ $standby ->
    [none] {""}
   *[some] , was Überbrückungsmittel von { $standby } verhindern würden
}
stress-base-gap = Schon das Basisszenario hat eine Finanzierungslücke von { $amount } ({ $when })
stress-base-untested = Im Basisszenario wird im Projektionszeitraum kein Vertrag zuteilungsreif
stress-base-ran-away = Schon im Basisszenario verliert das Neugeschäft nach dem { $year } jedes Maß
stress-base-ruined = Schon im Basisszenario ist das Eigenkapital { $when } aufgezehrt
stress-base-also-ruined = { $base }, und das Eigenkapital ist { $when } aufgezehrt
stress-some-ruined = { $among } wird das Eigenkapital aufgezehrt
stress-among = in { $count } von { $cases } Stressszenarien
stress-among-all = in allen { $cases } Stressszenarien
stress-among-both = in beiden Stressszenarien
stress-among-one = im Stressszenario
stress-none-queue = { $longer ->
    [yes] kein Stressszenario verzögert die Zuteilung weiter
   *[no] auch kein Stressszenario verzögert die Zuteilung
}
stress-some-queue = { $among } verzögert sich die Zuteilung{ $longer ->
    [yes] {" "}weiter
   *[no] {""}
}
stress-some-need = { $among } sind zusätzliche Fremdmittel nötig
stress-worst = Am schwersten wiegt das Szenario „{ $case }“: { $harm }.
stress-worst-open = Bei fortgeführtem Neugeschäft wiegt „{ $case }“ am schwersten: { $harm }.
stress-worst-for-savers = Die Bausparer trifft { $closure ->
    [yes] bei fortgeführtem Neugeschäft{" "}
   *[no] {""}
}„{ $case }“ am härtesten: { $harm }.
stress-harmless = { $early ->
    [yes] Im Projektionszeitraum schadet kein Szenario, aber er endet, bevor jeder Schock gewirkt hat.
   *[no] Kein Stressszenario verläuft ungünstiger als das Basisszenario.
}
stress-all-failed = Kein Stressszenario ließ sich rechnen.
stress-failed = Das Szenario „{ $case }“ ließ sich nicht rechnen: { $reason }.

harm-equity-used-up = Das Eigenkapital ist { $used_up } aufgezehrt{ $lowest ->
    [none] {""}
   *[some] {" "}und fällt auf { $lowest } ({ $when })
}
harm-ran-away = Das Neugeschäft reagiert so stark auf die Wartezeit, dass es nach dem { $year } jedes Maß verliert
harm-queue = Die Zuteilung von { $queue } Bausparsumme verzögert sich um { harm-how-long } ({ $when })
harm-largest-queue = Bis zu { $queue } Bausparsumme warten auf die Zuteilung ({ $largest }), einzelne Verträge
    { harm-how-long } ({ $when })
harm-how-long = { $longer ->
    [yes] weitere { $delay }
   *[no] { $delay }
}
harm-remedy = { $queues ->
    [yes] sie wie im Basisszenario zu bedienen
   *[no] das zu verhindern
} erfordert Überbrückungsmittel von { $amount }
harm-delay = { $queue }{ $standby ->
    [none] {""}
   *[some] ; { $standby }
}{ $chance ->
    [yes] , was allein am Zufall liegen kann
   *[no] {""}
}
harm-standby = Die Verzögerung wächst nicht, aber um die Zielbewertungszahl des Basisszenarios zu halten, sind
    Überbrückungsmittel von { $amount } nötig ({ $when })
harm-pool = Die Zuteilungsmasse fällt auf { $pool } ({ $when }), gegenüber { $base } im Basisszenario; der
    Anlagegrad beträgt dann { $ratio }
harm-equity = Das Eigenkapital beträgt { $equity } ({ $when }), gegenüber { $base } im Basisszenario

stress-figure-worst = Schwerstes Szenario
stress-figure-open = bei fortgeführtem Neugeschäft: { $case }
stress-figure-of = von { $cases } { $cases ->
    [one] Stressszenario
   *[other] Stressszenarien
}
stress-others-most = übrige Szenarien: { $most ->
    [none] 0
   *[some] bis { $most }
}
stress-others-least = übrige Szenarien: bis hinab auf { $least }
stress-as-base = gegenüber dem Basisszenario
stress-caption = Das schwerste Szenario steht zuerst. Verzögerungen in Quartalen; zusätzliche Verzögerung und
    nötige Überbrückung gegenüber dem Basisszenario. Im engsten Jahr wartet die größte Bausparsumme; wartet niemand, ist
    die Zuteilungsmasse am tiefsten.
stress-caption-since = Die Jahre vor dem ersten Schock zählen nicht mit.
stress-caption-runs = Mittelwerte aus { $runs } Läufen; ± ist das halbe 95-%-Konfidenzintervall, und Klammern zählen die
    Läufe, in denen ein Grenzwert verletzt oder das Eigenkapital aufgezehrt wird.

stress-chart-wait = Wartezeit je Szenario
stress-chart-difference = Die Wartezeit abzüglich der des Basisszenarios
stress-chart-stocks = Das Kollektiv je Szenario

## The built-in cases

case-growth-stops = Wachstumsstopp
case-fall = Neugeschäft −{ $percent } %
case-closure = Kein Neugeschäft
case-boom-ends = Ende eines Booms
case-cycle = Neugeschäftszyklus
case-cancellation-wave = Kündigungswelle
case-waivers-borrow = Kein Darlehensverzicht
case-rates-up = Zinsanstieg
case-rates-down = Zinsrückgang
case-low-then-jump = Niedrigzins, dann Sprung

case-growth-stops-about = Das Neugeschäft wächst nicht mehr
case-fall-about = Das Neugeschäft fällt dauerhaft um { $percent } %
case-closure-about = Das Neugeschäft wird eingestellt
case-boom-ends-about = Das Neugeschäft liegt { $quarters } Quartale lang um 50 % höher
case-cycle-about = Das Neugeschäft durchläuft in { $quarters } Quartalen einen Dreieckszyklus von ±50 %
case-cancellation-wave-about = Die Kündigungsintensität ist { $quarters } Quartale lang verdreifacht
case-waivers-borrow-about = Niemand verzichtet mehr auf sein Darlehen
case-rates-up-about = Der Marktzins liegt dauerhaft 2 Prozentpunkte höher
case-rates-down-about = Der Marktzins liegt dauerhaft 2 Prozentpunkte niedriger
case-low-then-jump-about = Der Marktzins liegt { $quarters } Quartale lang 2 Prozentpunkte niedriger, danach dauerhaft 2
    Prozentpunkte höher

case-no-growth = Das Neugeschäft wächst nicht
case-no-cancellations = Für keine Gruppe ist eine Kündigungsquote angesetzt
case-no-waivers = Keine Gruppe verzichtet auf Darlehen

## The columns of the tables

stress-wait-difference = Die laufende Wartezeit abzüglich der des Basisszenarios
stress-delay-difference = Die Zuteilungsverzögerung abzüglich der des Basisszenarios
cases-its-quarter = Das Quartal dazu
differences-figure = Die verglichene Kennzahl
differences-base = Ihr Mittel im Basisszenario
differences-difference = Das Mittel der Differenzen zum Basisszenario
differences-low = Untere Grenze des 95-%-Konfidenzintervalls
differences-high = Obere Grenze des 95-%-Konfidenzintervalls
differences-se = Der Standardfehler
differences-unpaired-se = Der Standardfehler ohne gemeinsame Zufallszahlen
cases-description = Was in einem Standardszenario geschieht
cases-from = Das erste Quartal des ersten Schocks
cases-longest-wait = Die längste Wartezeit des ganzen Laufs
cases-extra-wait = Der höchste Wert von wait_difference
cases-stalled-quarters = Quartale mit Anwärtern, aber ohne Zuteilung
cases-funding-gap = Die größte Finanzierungslücke
cases-outside-funds = Der kleinste Fremdgeldanteil an den Darlehen, der die Wartezeiten auf dem Basisniveau hält
cases-outside-funds-amount = Das dann höchstens genutzte Fremdgeld, über das Basisszenario hinaus
cases-wait-despite-funds = Die zusätzliche Wartezeit, die kein Geld beseitigt
cases-recovery = unharmed (unberührt), recovers (erholt sich), not_within_horizon (nicht im Projektionszeitraum), runs_off
    (läuft aus), within_noise (im Zufallsbereich) oder horizon_too_short (Zeitraum zu kurz)
cases-time-to-recover = Quartale vom ersten Schock, bis die Wartezeiten wieder auf dem Basisniveau sind
cases-steady-from = Das erste Quartal des abschließenden Beharrungszustands
cases-steady-wait = Die exakte Wartezeit im Beharrungszustand unter den Annahmen des letzten Quartals
cases-first-breach = Das erste Quartal, in dem ein Grenzwert verletzt wird
cases-longest-wait-after-shock = Die längste Wartezeit ab dem ersten Schock
cases-stalled = Die längste Wartezeit des Laufs ist die laufende Wartezeit bei stockender Zuteilung
cases-permanent = Die Wartezeiten erholen sich nie, weil der neue Beharrungszustand höher liegt
cases-error = Warum sich das Szenario nicht rechnen ließ
cases-rank = 1 für das Szenario, das am schwersten wiegt
cases-longest-delay = Die längste Zuteilungsverzögerung
cases-extra-delay = Der höchste Wert von delay_difference
cases-lowest-pool = Der tiefste Stand der Zuteilungsmasse
cases-highest-investment-ratio = Der höchste Anlagegrad
cases-standby-needed = Der höchste Stand der Überbrückungsmittel über das Basisszenario hinaus, der dessen Zuteilung sichert
cases-ran-away = Das letzte Quartal, falls das auf die Wartezeit reagierende Neugeschäft jedes Maß verloren hat
cases-lowest-equity = Der tiefste Stand des Eigenkapitals
cases-equity-used-up = Das erste Quartal ohne Eigenkapital
risk-column = Die Spalte, für die der Grenzwert gilt
risk-bound = min (Untergrenze) oder max (Obergrenze)
risk-limit = Der Grenzwert
risk-chance = Der Anteil der Läufe, die ihn verletzen
risk-chance-low = Untere Grenze des 95-%-Konfidenzintervalls
risk-chance-high = Obere Grenze des 95-%-Konfidenzintervalls
risk-first-quarter = Die früheste Verletzung aller Läufe
risk-median-quarter = Der Median der ersten Verletzungen
risk-stalled = Die erste Verletzung ist die der laufenden Wartezeit bei stockender Zuteilung
