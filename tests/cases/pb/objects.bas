' Instances, inheritance, one interface in two classes, and the moment of DESTROY.
CLASS CShape
    INSTANCE title AS STRING, marks() AS LONG
    CLASS METHOD CREATE ()
        title = "shape"
        DIM marks(2)
    END METHOD
    CLASS METHOD DESTROY ()
        PRINT "gone: "; title
    END METHOD
    CLASS METHOD Bump (n AS LONG)
        INCR n
        marks(0) = marks(1) * 10
    END METHOD
    INTERFACE IShape : INHERIT IUNKNOWN
        PROPERTY GET Caption AS STRING
            PROPERTY = title
        END PROPERTY
        PROPERTY SET Caption (BYVAL new AS STRING)
            title = new
        END PROPERTY
        METHOD Sides AS LONG
            ME.Bump(marks(1))
            METHOD = marks(0)
        END METHOD
    END INTERFACE
END CLASS

CLASS CSquare
    INTERFACE ISquare
        INHERIT CShape, IShape
        OVERRIDE METHOD Sides AS LONG
            METHOD = MYBASE.Sides + 4
        END METHOD
    END INTERFACE
END CLASS

CLASS CDog
    INTERFACE IVoice : INHERIT IUNKNOWN
        METHOD Say (times AS LONG) AS STRING : METHOD = REPEAT$(times, "woof") : END METHOD
    END INTERFACE
END CLASS

CLASS CCat
    INTERFACE IVoice : INHERIT IUNKNOWN
        METHOD Say (times AS LONG) AS STRING : METHOD = REPEAT$(times, "mew") : END METHOD
    END INTERFACE
END CLASS

SUB Brief
    LOCAL s AS IShape
    s = CLASS "CShape"
    s.Caption = "brief"
END SUB

FUNCTION PBMAIN
    LOCAL a, b AS IShape, q AS ISquare, v AS IVoice
    DIM pets(1) AS IVoice
    LET a = CLASS "CShape"
    b = a
    b.Caption = "first"
    PRINT a.Caption; a.Sides; b.Sides
    a = NOTHING
    PRINT ISNOTHING(a); ISOBJECT(b)
    v = b
    PRINT ISNOTHING(v)
    b = NOTHING
    Brief
    q = CLASS "CSquare"
    PRINT q.Caption; q.Sides
    pets(0) = CLASS "CDog"
    pets(1) = CLASS "CCat"
    PRINT pets(0).Say(1); pets(1).Say(2)
END FUNCTION
